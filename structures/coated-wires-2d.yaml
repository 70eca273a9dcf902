# A cross-section of two wires in a conformal liner, with an air gap between them. Results are per length.
format: 1
units: nm
dimensions: 2
domain:
  box: [-600, 0, 600, 500]
  boundary: { default: neumann, zmin: ground, zmax: ground }
background: { permittivity: 2.7 }
layers:
  - { name: oxide, top: 150, permittivity: 3.9 }
regions:
  - { name: liner, permittivity: 5, boxes: [[-110, 150, -30, 280], [30, 150, 110, 280]] }
  - { name: air gap, permittivity: 1, boxes: [[-30, 160, 30, 260]] }
conductors:
  - { name: a, boxes: [[-100, 150, -40, 270]] }
  - { name: b, boxes: [[40, 150, 100, 270]] }
