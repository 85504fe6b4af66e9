#!/bin/sh
# The library that the tests link with stops at a failed assertion. $SANITIZED names a build of
# misuse.c under AddressSanitizer, which also stops where one array runs into the next.

program=${SANITIZED:-$BUILD/quality/misuse}

# stops MISUSE MESSAGE
stops() {
    if sh -c 'ulimit -c 0; "$0" "$1"; exit $?' "$program" "$1" >"$program.txt" 2>&1; then
        echo "FAIL nothing stops $1"
    elif grep -q "$2" "$program.txt"; then
        echo "ok $1 is stopped"
    else
        cat "$program.txt"
        echo "FAIL $1 is stopped for another reason"
    fi
}

if "$program"; then
    echo "ok nothing stops sound calls"
else
    echo "FAIL sound calls are stopped"
fi
stops a_mesh_that_changes_under_its_job 'ssertion.*vertex_count'
if [ -n "$SANITIZED" ]; then
    for input in a_complex a_complex_in_a_workspace a_traced_complex \
        a_traced_complex_in_a_workspace an_image a_traced_image; do
        stops "an_overrun_in_$input" use-after-poison
    done
fi
