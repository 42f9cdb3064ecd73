NAME X0 "起動ボタン"
NAME X1 "Przycisk zatrzymania awaryjnego przy głównej szafie sterowniczej"
NAME Y0 "CONVEYOR_BELT_MOTOR"
NAME Y1 "Safety_switch"
NAME Y2 "Bezpieczeństwo"
NAME R0 "Count"
NAME R1 "The number of pieces in a full crate"

; A comment that is longer than the page is wide goes on below, and is broken between its words.
; 二行目のコメント
ORG X0
AND X1
FUN 172 Sa: R0 Sb: R1
OUT Y0
OUT Y1
OUT Y2

ORG X0
FUN 11P Sa: R0 Sb: R1 D: R0
