; A traffic light: red for 5 s, green for 4 s, amber for 1 s, and round again.
; Y0 is the red lamp, Y1 the amber and Y2 the green. T50~T52 count tenths of a second.
; While X0 is on, the amber lamp flashes alone.

; Red, until T50 is up. T52 starts the next round.
ORG NOT X0
AND NOT T52
T50 PV: 50

; Green, until T51 is up.
ORG T50
T51 PV: 40

; Amber, until T52 is up.
ORG T51
T52 PV: 10

; The red lamp.
ORG NOT T50
AND NOT X0
OUT Y0

; The amber lamp. M1922 is the 1 s clock.
ORG T51
LD X0
AND M1922
ORLD
OUT Y1

; The green lamp.
ORG T50
AND NOT T51
OUT Y2
