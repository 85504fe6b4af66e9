#!/bin/sh
# check.sh COMMIT BUILD LATER: what users made with the release at COMMIT works with today's code.
#
# The files that the tool of the release at LATER wrote must open too.
#
# The release is unpacked twice. `release` is built as it was, and is the judge. `upgraded` gets
# today's headers, as a user's project does, and must still build and pass its own tests.
set -u
commit=$1
later_commit=$3
today=$PWD
build=$(cd "$2" && pwd)
work=$build/compatibility
release=$work/release
upgraded=$work/upgraded
failed=0

if ! git cat-file -e "$commit^{commit}" 2>/dev/null; then
    echo "check-compatibility was skipped: git's history, with commit $commit, is not here"
    exit 0
fi

# The inputs are small, so optimising would cost more time than it saves.
make_in() {
    (unset MAKEFLAGS MFLAGS MAKELEVEL && make -s -C "$@" BUILD=build CFLAGS='-O0 -Werror')
}

unpack() {
    mkdir -p "$1" && git archive "$commit" | tar -x -C "$1"
}

# hex_map.c includes a table, and gets the one that the release wrote.
examples_build() {
    cp "$today"/thin.h "$today"/thin_tables_?d.h "$upgraded" && mkdir -p "$upgraded/build" &&
        cp "$release/build/hexagon_table.h" "$upgraded/build" &&
        make_in "$upgraded" -o build/hexagon_table.h examples build/firmware/fingerprint build/thin
}

# Its script prints a line for each example, and does not fail by itself.
examples_pass_their_tests() {
    (cd "$upgraded" && BUILD=build sh tests/examples/test_examples.sh) >"$work/examples" &&
        cat "$work/examples" && set -- "$upgraded"/examples/*.c &&
        [ "$(grep -c '^ok ' "$work/examples")" = $# ]
}

firmware_draws_the_same() {
    "$release/build/firmware/fingerprint" >"$work/firmware" && [ -s "$work/firmware" ] &&
        "$upgraded/build/firmware/fingerprint" | cmp - "$work/firmware"
}

tool_runs_on_the_new_library() {
    printf 'P1 5 3 11111 11111 11111' | "$upgraded/build/thin" - | grep '1 piece, 0 loops'
}

# The same program, round each table that the release wrote, on its library and on today's.
cell_tables_decide_the_same() {
    for cell in "$release"/tests/tables/cells/*.txt; do
        name=$(basename "$cell" .txt)
        make_in "$release" "build/${name}_table.h" &&
            try_table "$name" "$release" "$release/build/thin.o" >"$work/$name.then" &&
            try_table "$name" "$today" "$build/thin.o" >"$work/$name.now" &&
            cmp "$work/$name.then" "$work/$name.now" || return
    done
}

# try_table NAME HEADERS LIBRARY
try_table() {
    $CC -std=c99 -Wall -Wextra -Werror -I"$2" -include thin.h -include "$release/build/$1_table.h" \
        -DTABLE="$1_table" tests/compatibility/table.c "$3" -lm -o "$work/table" && "$work/table"
}

with_todays_module() {
    PYTHONPATH=$today/examples/python THIN_LIBRARY=$build/libthin.so "$PYTHON" -B "$@"
}

# All its classes but Declarations, which looks into the module's private names.
python_calls_pass_their_tests() {
    (cd "$upgraded" && rm examples/python/thin.py &&
        with_todays_module tests/examples/test_python.py Grids Graphs Meshes Failures Documents)
}

# compare SUBJECT [RELEASE]
compare() {
    THIN_RELEASE=${2:-$release} THIN_TOOL=$build/thin \
        with_todays_module "tests/compatibility/test_$1.py"
}

files_of_the_later_release_open() {
    mkdir -p "$work/later" && git archive "$later_commit" | tar -x -C "$work/later" &&
        make_in "$work/later" all && compare files "$work/later"
}

check() {
    if "$@" >"$work/log" 2>&1; then
        echo "ok $*"
    else
        cat "$work/log"
        echo "FAIL $*"
        failed=1
    fi
}

rm -rf "$work"
unpack "$release" && unpack "$upgraded" &&
    make_in "$release" all python build/hexagon_table.h build/firmware/fingerprint || exit 1

check examples_build
check examples_pass_their_tests
check firmware_draws_the_same
check tool_runs_on_the_new_library
check cell_tables_decide_the_same
check python_calls_pass_their_tests
check compare skeletons
check compare flags
check compare files
check files_of_the_later_release_open
[ $failed = 0 ]
