#!/bin/bash
# Checks that the headers keep to their own names and need next to nothing from outside.
#   names.sh source            the names that they declare and the macros that they leave behind
#   names.sh object FILE CC... the symbols of FILE, which CC built with THIN_NO_MALLOC
set -euo pipefail
failed=0

# Each line of input is an offender.
expect_none() {
    local offenders
    offenders=$(sort -u | xargs)
    if [ -n "$offenders" ]; then
        echo "FAIL $1: $offenders"
        return 1
    fi
    echo "ok $1"
}

except() {
    grep -vxE "$1" || true
}

declared_names() {
    ctags -x --language-force=C --kinds-C=defgpstuvx --extras=-'{anonymous}' thin.h thin_tables_*.h |
        awk '{ print $1 }'
}

macros_left() {
    cc -E -dM -DTHIN_IMPLEMENTATION "$@" -x c thin.h | awk '{ sub(/\(.*/, "", $2); print $2 }'
}

check_source() {
    declared_names | except '(thin|THIN)_.*' | expect_none "every name has the prefix" || failed=1
    for switch in -O0 -O2 -DTHIN_NO_SIMD -DTHIN_NO_2D -DTHIN_NO_3D -DTHIN_NO_MALLOC \
        -DTHIN_NO_MESH -DTHIN_NO_TRACE -DTHIN_NO_WORKERS; do
        macros_left "$switch"
    done | grep ^THIN__ | except 'THIN__(IMPLEMENTED|STATUSES)' |
        expect_none "private macros are undefined" || failed=1
    sed -n 's/^# *include *<\(.*\)>.*/\1/p' thin.h thin_tables_*.h |
        except '(stddef|stdint|stdlib|string|limits|float|intrin)\.h' |
        expect_none "no header of an operating system is included" || failed=1
    grep -oE '__builtin_\w+' thin.h | except '__builtin_(mem(cpy|set)|prefetch|c[lt]zll)' |
        while read -r name; do
            grep -qF "THIN__HAS_BUILTIN($name)" thin.h || echo "$name"
        done | expect_none "each builtin that a compiler may lack is asked for" || failed=1
    cc -S -DTHIN_IMPLEMENTATION '-DTHIN_API=__attribute__((weak))' -x c thin.h -o - |
        awk '$1 == ".globl" { print $2 } $1 == ".weak" { n++ } END { if (!n) print "none" }' |
        expect_none "THIN_API stands before every function" || failed=1
}

# Linking with libgcc settles the compiler's own helpers.
check_object() {
    local object=$1 name=${1##*/}
    shift
    "$@" -r -nostdlib "$object" -lgcc -o "$object.linked"
    nm -uj "$object.linked" | except 'mem(set|cpy|move)|_GLOBAL_OFFSET_TABLE_' |
        expect_none "$name needs only memset, memcpy and memmove" || failed=1
    nm -gj --defined-only "$object" | except 'thin_[a-z].*' |
        expect_none "$name exports only the API" || failed=1
    nm "$object" | awk '$2 ~ /^[BbCDd]$/ && $3 !~ /^[$.]/ { print $3 }' |
        expect_none "$name has no global state" || failed=1
}

case $1 in
source) check_source ;;
*) check_object "${@:2}" ;;
esac
exit $failed
