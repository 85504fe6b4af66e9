#!/bin/sh
# thin.h compiles without warnings, and works, when a table header is absent or switched off.

work=$BUILD/tables/without

# check NAME HEADERS FLAG...: builds in a folder that holds only thin.h and HEADERS
# shellcheck disable=SC2086
check() {
    name=$1
    headers=$2
    shift 2
    rm -rf "$work"
    if mkdir -p "$work" && cp thin.h $headers tests/tables/without_a_table.c "$work" &&
        $CC -std=c99 -Wall -Wextra -Werror -include tests/support/safety_net.h "$@" \
            "$work/without_a_table.c" -o "$work/program" &&
        "$work/program"; then
        echo "ok $name"
    else
        echo "FAIL $name"
    fi
}

both="thin_tables_2d.h thin_tables_3d.h"
check thins_in_2d_without_the_3d_header thin_tables_2d.h -DHAS_3D=0
check thins_in_3d_without_the_2d_header thin_tables_3d.h -DHAS_2D=0
check thins_in_2d_with_THIN_NO_3D "$both" -DTHIN_NO_3D -DHAS_3D=0 -DTHIN_STATIC
check thins_in_3d_with_THIN_NO_2D "$both" -DTHIN_NO_2D -DHAS_2D=0 -DTHIN_STATIC
check compiles_with_thin_h_alone "" -DHAS_2D=0 -DHAS_3D=0
