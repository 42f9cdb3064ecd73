; A feed slide on axis Ps0: it finds its home, then feeds and returns each time it is asked.
; X0 home, X1 feed, X2 the DOG sensor, X3 hold, X4 stop.
; Y10 homed lamp, Y11 moving lamp. DR10 is the depth of the feed, and DR12 shows the position,
; both in 0.01 mm.

; The parameters of FUN 141: 2000 pulses to 4 mm, strokes in 0.01 mm and speeds in Hz.
DATA R200 = 2, 2000, 4000, 0, 2
; From 200 Hz to at most 20200 Hz in 400 ms; creep at 200 Hz; home lies towards lower positions.
DATA R205 = 20200, 0, 200, 0, 200, 0, 400, 0100H, 0, 0, 0, 500, 0, 0
; The DOG is X2, with no limit, PG0 or CLR. Home is position 0.
DATA R219 = 0FF02H, 0FFFFH, 0, 0, 1

SERVO R300
  SPD 4000, DRVZ MD0, MEND
ENDSERVO

; Approach quickly, slow down for the cut without stopping, dwell, and return.
SERVO R400
  SPD 10000, DRVC ADR,+,5000,Ut, GOTO NEXT
  SPD 2000,  DRV ADR,+,R10,Ut,   WAIT TIME,50, GOTO NEXT
  SPD 20000, DRV ABS, ,0,Ut,     MEND
ENDSERVO

ORG M1924
FUN 141
  Ps: 0
  SR: R200

; M0 asks for homing, and M1 for a feed. A depth of 0 would feed for ever.
ORG TU X0
AND NOT M1
SET M0
RST Y10
ORG TU X1
AND Y10
ANDF 171D
  Sa: R10
  Sb: 0
SET M1

ORG M0
LD X3
LD X4
FUN 140
  Ps: 0
  SR: R300
  WR: R3000

ORG M1
LD X3
LD X4
FUN 140
  Ps: 0
  SR: R400
  WR: R3010

; M1996: the last step has finished.
ORG M0
AND M1996
SET Y10
ORG M1996
OR X4
RST M0
RST M1
RST M1996

ORG NOT M1992
OUT Y11
ORG SHORT
FUN 143
  Ps: 0
  D: R12
