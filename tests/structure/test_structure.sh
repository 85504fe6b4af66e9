#!/bin/sh
# thin.h's contents list is complete, and each part uses only the interfaces of those above it.

scratch=$BUILD/structure
mkdir -p "$scratch" || exit 2

faults() {
    awk -f tests/structure/structure.awk thin_tables_2d.h thin_tables_3d.h "$1"
}

# has_no KIND NAME
has_no() {
    if faults thin.h >"$scratch/faults" && ! grep "^$1:" "$scratch/faults"; then
        echo "ok $2"
    else
        echo "FAIL $2"
    fi
}

# notices NAME SED_SCRIPT FAULT: the check finds the fault in a spoilt copy.
notices() {
    sed "$2" thin.h >"$scratch/thin.h"
    if faults "$scratch/thin.h" | grep -q "$3"; then
        echo "ok the check notices $1"
    else
        echo "FAIL the check notices $1"
    fi
}

has_no contents "the contents list has every section, in order"
has_no parts "each part uses only the interfaces above it"
has_no layout "the lines fit, and the manual keeps its margin"

notices "a section that is not listed" 's/== \[CORE: JOBS/== [CORE: WORK/' '^contents:.*CORE: WORK'
notices "a name from inside another part" '/== \[GRIDS: BLOCKS/s/$/ thin__sift_up/' \
    'uses thin__sift_up'
notices "a stale interface" '/INTERFACE/s/$/ thin__gone/' 'lists thin__gone'
notices "a missing interface" '/INTERFACE/d' 'states no interface'
notices "a slipped line of the manual" 's/^   \(THIN_STATIC  \)/\1/' '^layout:'
