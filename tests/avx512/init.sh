#!/bin/busybox sh
# shellcheck shell=dash
# The guest's only process. Emulation is hundreds of times slower than the processor, so of the
# whole runs it takes short ones, on grids large enough for eight lanes.

test_kernel &&
    CASES='a_weak_pulse_*' test_evolution &&
    CASES='a_run_that_stopped_*' test_determinism &&
    CASES='cutting_*' test_determinism &&
    echo "Every test passed."

busybox sleep 1 # for the serial port to drain
busybox poweroff -f
