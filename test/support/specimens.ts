// Small good files that between them use most of what the readers know.
import { box, gds, label, path, polygon, use } from './gds.js';

export const ITF = `$ Two metals, with tables and a coat.
TECHNOLOGY = two
GLOBAL_TEMPERATURE = 27
BACKGROUND_ER = 1
HALF_NODE_SCALE_FACTOR = 0.9
DIELECTRIC cap { THICKNESS=1.5 ER=7 }
CONDUCTOR M2 { THICKNESS=0.5 WMIN=0.4 SMIN=0.4 CRT1=0.003 CRT2=1e-7 T0=20
  RPSQ_VS_SI_WIDTH { (0.3, 0.06) (1, 0.05) }
  ETCH_VS_WIDTH_AND_SPACING { WIDTHS { 0.4 1 } SPACINGS { 0.4 2 } VALUES { 0.01 0.02 0 0.01 } }
}
DIELECTRIC ild { THICKNESS=1 ER=4 }
DIELECTRIC liner { THICKNESS=0 ER=5 IS_CONFORMAL SW_T=0.02 TW_T=0.03 ASSOCIATED_CONDUCTOR=M1 }
CONDUCTOR M1 { THICKNESS=0.4 WMIN=0.2 SMIN=0.25 RPSQ=0.1 ETCH=0.005 }
DIELECTRIC fox { THICKNESS=0.8 ER=3.9 }
VIA V1 { FROM=M2 TO=M1 AREA=0.04 RPV=5 }
`;

export const LEF = `VERSION 5.8 ;
UNITS
  DATABASE MICRONS 1000 ;
END UNITS
SITE core
  SIZE 0.5 BY 3 ;
END core
LAYER M1
  TYPE ROUTING ;
  DIRECTION HORIZONTAL ;
  PITCH 0.5 ;
  SPACING 0.25 ;
  WIDTH 0.2 ;
  AREA 0.08 ;
END M1
LAYER V1
  TYPE CUT ;
  RESISTANCE 6 ;
END V1
LAYER M2
  TYPE ROUTING ;
  DIRECTION VERTICAL ;
  WIDTH 0.4 ;
  WIREEXTENSION 0.25 ;
END M2
VIA V12 DEFAULT
  LAYER M1 ; RECT -0.2 -0.2 0.2 0.2 ;
  LAYER V1 ; RECT -0.1 -0.1 0.1 0.1 ;
  LAYER M2 ; RECT -0.3 -0.2 0.3 0.2 ;
END V12
MACRO BUF
  CLASS CORE ;
  ORIGIN 0 0 ;
  SIZE 4 BY 3 ;
  PIN A
    DIRECTION INPUT ;
    ANTENNAGATEAREA 0.1 ;
    PORT
      LAYER M1 ;
      RECT 0.2 1.2 0.8 1.8 ;
    END
  END A
  PIN Y
    DIRECTION OUTPUT ;
    PORT
      LAYER M1 ;
      POLYGON 3.2 1.2 3.8 1.2 3.8 1.8 3.4 1.8 3.2 1.6 ;
    END
  END Y
  PIN VSS
    USE GROUND ;
    PORT
      LAYER M1 ;
      WIDTH 0.5 ;
      PATH 0.25 0 3.75 0 ;
    END
  END VSS
  OBS
    LAYER M1 ;
    RECT ITERATE 1.4 2.2 1.7 2.5 DO 2 BY 1 STEP 0.8 0 ;
    VIA 2 1 V12 ;
  END
END BUF
END LIBRARY
`;

export const DEF = `VERSION 5.8 ;
DIVIDERCHAR "/" ;
BUSBITCHARS "[]" ;
DESIGN top ;
UNITS DISTANCE MICRONS 1000 ;
DIEAREA ( 0 0 ) ( 24000 9000 ) ;
ROW r0 core 0 0 N DO 48 BY 1 STEP 500 0 ;
TRACKS X 400 DO 30 STEP 800 LAYER M2 ;
VIAS 1 ;
- pair + VIARULE any + CUTSIZE 200 200 + LAYERS M1 V1 M2 + CUTSPACING 200 200
  + ENCLOSURE 50 50 100 100 + ROWCOL 1 2 ;
END VIAS
NONDEFAULTRULES 1 ;
- wide + LAYER M1 WIDTH 300 SPACING 300 WIREEXT 200 ;
END NONDEFAULTRULES
COMPONENTS 2 ;
- u1 BUF + SOURCE TIMING + PLACED ( 2000 0 ) N ;
- u2 BUF + FIXED ( 16000 0 ) N ;
END COMPONENTS
PINS 2 ;
- in + NET in + DIRECTION INPUT + USE SIGNAL + LAYER M1 ( -100 -100 ) ( 100 100 ) + PLACED ( 100 1500 ) N ;
- out[0] + NET out[0] + DIRECTION OUTPUT + LAYER M2 ( -200 -200 ) ( 200 200 ) + PLACED ( 19500 8800 ) S ;
END PINS
BLOCKAGES 1 ;
- LAYER M2 RECT ( 9000 4000 ) ( 11000 6000 ) ;
END BLOCKAGES
FILLS 1 ;
- LAYER M1 RECT ( 8000 3000 ) ( 9000 4000 ) ;
END FILLS
SPECIALNETS 1 ;
- VSS ( * VSS ) + USE GROUND + ROUTED M1 500 + SHAPE FOLLOWPIN ( 0 0 ) ( 24000 * )
  NEW M1 0 ( 23000 0 ) pair DO 2 BY 1 STEP -1000 0
  + POLYGON M2 ( 22000 0 ) ( 23500 * ) ( * 5000 ) ( 22000 3500 ) ;
END SPECIALNETS
NETS 3 ;
- in ( PIN in ) ( u1 A ) + USE SIGNAL + ROUTED M1 ( 100 1500 ) ( 2500 * 50 ) ;
- mid ( u1 Y ) ( u2 A ) + NONDEFAULTRULE wide + ROUTED M1 ( 5500 1500 ) ( 15000 * )
  NEW M1 TAPER ( 15000 1500 ) ( 16500 * ) RECT ( -300 -100 0 200 ) ;
- out[0] ( u2 Y ) ( PIN out[0] ) + ROUTED M1 ( 19500 1500 ) V12 ( * 8800 ) ;
END NETS
END DESIGN
`;

export const GDS = gds({
  leaf: [box([1, 0], 0, 0, 400, 1000), path([3, 0], { width: 400, type: 1 }, 0, 0, 900, 0, 1500, 600)],
  top: [
    polygon([1, 0], 0, 0, 3000, 0, 3000, 900, 2500, 400, 0, 400),
    box([2, 0], 100, 100, 300, 300),
    path([3, 0], { width: 400, type: 4, ends: [200, 100] }, 200, 200, 200, 3000, 1200, 4000, 3000, 4000),
    path([1, 0], { width: 200, type: 2 }, 0, -900, 3000, -900, 3000, -2000),
    box([1, 9], 1000, 1500, 1500, 2000),
    label([1, 5], 'a', 1000, 200),
    use('leaf', { reflect: true, degrees: 30, times: 2 }, 9000, 0),
    use('leaf', { counts: [2, 2] }, 0, 9000, 8000, 9000, 0, 15000),
  ],
});

export const LIBERTY = `/* One cell. */
library (cells) {
  capacitive_load_unit (1, pf);
  default_input_pin_cap : 0.001;
  type (two) { bit_from : 1; bit_to : 0; }
  cell ("BUF") {
    area : 2 * 6;
    pin (A) { direction : input; clock : true; capacitance : 0.004; }
    pin (Y) {
      direction : "output";
      timing () { cell_rise (t) { values ("1, 2", \\
        "3, 4"); } }
    }
    bus (D) { bus_type : two; direction : inout; rise_capacitance : 0.003; }
  }
}
`;

export const SDC = `# A clock and two loads.
set_units -time ns -capacitance 1.0pF
set heavy 0.02
create_clock -name main -period 10 \\
  [get_ports {in}]
set_input_delay 1 -clock main [all_inputs]
set_load $heavy [all_outputs]
set_load -wire_load 0.005 [get_ports {out[*]}]
`;

export const SPEF = `*SPEF "IEEE 1481-1999"
*DESIGN "top"
*DIVIDER /
*DELIMITER :
*BUS_DELIMITER [ ]
*C_UNIT 1 FF
*R_UNIT 1 OHM
*NAME_MAP
*1 a[0]
*2 u1
*3 b
*PORTS
*3 I *C 0 0
*D_NET *1 10
// sigmas *1 0.1 *3 0.05
*CONN
*I *2:Y O *C 1 2 *D INV
*CAP
1 *1:1 7
2 *2:Y *2:A 1
3 *3:4 *1:1 2
*RES
1 *2:Y *1:1 5
*END
/* The second net. */
*D_NET *3 4:5:6
*CONN
*P *3 I
*I *2:A I *L 0.5
*CAP
1 *3:4 2
2 *2:A *2:Y 1
3 *3:4 *1:1 2
*END
`;

export const DSPF = `*|DSPF 1.3
*|DIVIDER /
*|DELIMITER :
*|BUSBIT []
.SUBCKT top b
*|GROUND_NET VSS
*|NET a[0] 0.01PF
*|I (u1:Y u1 Y O 0 1 2)
*|S (n7 0 0)
C1 n7 VSS 7f
C2 u1:Y u1:A
+ 1e-15
C3 b:4 n7 2FF
R1 u1:Y n7 5
*|NET b 5e-15
*|I (u1:A u1 A I 0 1 2)
C4 b:4 0 0.002p
C5 u1:A u1:Y 1e-15
C6 b:4 n7 2e-15
.ENDS
`;

export const NETS_JSON = `{ "format": 1, "kind": "nets", "nets": [
  { "name": "a[0]", "total": 1e-14, "sigma": 1e-16,
    "couplings": [{ "net": "b", "value": 3e-15, "sigma": 5e-17 }] },
  { "name": "b", "total": 5e-15, "sigma": 1e-16, "couplings": [] }
] }
`;

export const MATRIX_JSON = `{ "format": 1, "kind": "capacitance", "unit": "F",
  "conductors": ["a[0]", "b", "ground"], "masters": ["a[0]", "b"],
  "matrix": [
    [1e-14, -3e-15, -7e-15],
    [-3e-15, 5e-15, -2e-15]],
  "sigma": [
    [1e-16, 5e-17, 5e-17],
    [5e-17, 1e-16, 5e-17]] }
`;

export const RULES = `Extraction Rules for OpenRCX
DIAGMODEL ON
LayerCount 2
DensityRate 1 0
DensityModel 0
Metal 1 OVER
WIDTH Table 1 entries: 0.2
Metal 1 OVER 0
DIST count 2 width 0.2
0.25 9e-5 1.5e-5 2.5e-4
1.2 0 5e-5 2.5e-4
END DIST
END DensityModel 0
`;

export const SECTION_LIST = `* 2D: a square wire in a coat, beside a strip.
C wire 3-j0.1 0 0
D coat 1 3-j0.1 0 0 0.5 0.5 -
C strip 1 0 -2
End
File wire
S a 0 0 1 0
S a 1 0 1 1
S a 1 1 0 1
S a 0 1 0 0
End
File coat
S c -1 -1 2 -1
S c 2 -1 2 2
S c 2 2 -1 2
S c -1 2 -1 -1
End
File strip
S b -3 0 3 0
End
`;

export const PANELS = `0 A plate under a triangle
Q 1 0 0 0 1 0 0 1 1 0 0 1 0
T 2 0 0 1 1 0 1 0 1 1
N 1 plate
`;
