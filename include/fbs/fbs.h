/** @file
 * All of libfbs.
 */
#ifndef FBS_FBS_H
#define FBS_FBS_H

#include <fbs/base.h>
#include <fbs/config.h>
#include <fbs/cycle.h>
#include <fbs/host.h>
#include <fbs/instruction.h>
#include <fbs/interrupt.h>
#include <fbs/link.h>
#include <fbs/listing.h>
#include <fbs/machine.h>
#include <fbs/name.h>
#include <fbs/operand.h>
#include <fbs/positioning.h>
#include <fbs/program.h>
#include <fbs/reader.h>
#include <fbs/result.h>
#include <fbs/retain.h>
#include <fbs/scan.h>
#include <fbs/status.h>

#include <fbs/fun/basic.h>
#include <fbs/fun/bits.h>
#include <fbs/fun/comms.h>
#include <fbs/fun/compare.h>
#include <fbs/fun/control.h>
#include <fbs/fun/convert.h>
#include <fbs/fun/counter.h>
#include <fbs/fun/float.h>
#include <fbs/fun/flow.h>
#include <fbs/fun/io.h>
#include <fbs/fun/ladder.h>
#include <fbs/fun/math.h>
#include <fbs/fun/matrix.h>
#include <fbs/fun/motion.h>
#include <fbs/fun/pack.h>
#include <fbs/fun/pulse.h>
#include <fbs/fun/table.h>
#include <fbs/fun/timing.h>

#endif
