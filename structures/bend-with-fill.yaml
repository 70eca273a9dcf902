# A wire with a 45-degree jog and a straight neighbour, with floating fill between them.
format: 1
units: um
domain:
  box: [-8, -6, 0, 8, 6, 6]
  boundary: { default: neumann, zmin: ground }
background: { permittivity: 4.1 }
masters: [signal]
conductors:
  - name: signal
    prisms:
      - polygon: [[-4, 0], [-1, 0], [0, 1], [4, 1], [4, 1.4], [-0.166, 1.4], [-1.166, 0.4], [-4, 0.4]]
        z: [2, 2.4]
  - { name: neighbour, boxes: [[-4, -1, 2, 4, -0.6, 2.4]] }
  - { name: fill1, floating: true, boxes: [[0.5, -0.3, 2, 1.5, 0.7, 2.4]] }
  - { name: fill2, floating: true, boxes: [[2, -0.3, 2, 3, 0.7, 2.4]] }
