#!/bin/bash
# check.sh SOURCE VERSION TOOL [DATA]
# Installs from SOURCE, an archive or a git URL, outside the checkout. Then it deletes the sources
# and uses what was installed as a user would: the tool, the headers and the Python module.
# With DATA, the installed tool must also thin real files as TOOL, the checkout's own build, does.
set -euo pipefail
origin=$1 version=$2 tool=$3 data=${4:-}
here=$(cd "$(dirname "$0")" && pwd)
work=$(mktemp -d)
prefix="$work/my prefix"
unset MAKEFLAGS MFLAGS MAKELEVEL BUILD PREFIX DESTDIR PYTHONPATH THIN_LIBRARY
python=${PYTHON:-python3}

finish() {
    local status=$?
    if [ $status -ne 0 ]; then
        tail -n 30 "$work/log"
        echo "FAIL $step, from $origin"
    fi
    rm -rf "$work"
}
trap finish EXIT

fetch() {
    case $origin in
    *.tar.gz) tar -xzf "$origin" && mv "thin-$version" source ;;
    *) git clone -q "$origin" source ;;
    esac
}

install_under_a_prefix() {
    (umask 077 && make -C source install PREFIX="$prefix")
    test -z "$(find "$prefix" -type f ! -perm -444)"
}

# run_cmake FOLDER OPTION...
run_cmake() {
    cmake -S "$here" -B "$@"
    cmake --build "$1"
    test "$("$1/consumer")" = "$version"
}

build_from_the_sources_with_cmake() {
    case $origin in
    *.tar.gz) run_cmake added -DTHIN_FOLDER="$work/source" ;;
    *) run_cmake fetched -DTHIN_URL="$origin" -DTHIN_COMMIT="$(git -C source rev-parse HEAD)" ;;
    esac
}

# pip works offline here, with the system's NumPy and setuptools. The wheel is built from a source
# archive of the module, as an index would hand it out.
install_with_pip() {
    local offline=(--no-index --no-build-isolation --no-cache-dir)
    local -x CFLAGS=-O0
    "$python" -m venv --system-site-packages --without-pip venv
    case $origin in
    *.tar.gz)
        (cd source/examples/python &&
            "$python" -c "import setuptools.build_meta as m; m.build_sdist('$work')")
        venv/bin/python -m pip wheel "${offline[@]}" --no-deps "thin-$version.tar.gz"
        venv/bin/python -m pip install "${offline[@]}" "thin-$version"-*.whl
        ;;
    *) venv/bin/python -m pip install "${offline[@]}" "git+$origin#subdirectory=examples/python" ;;
    esac
}

import_the_module() {
    venv/bin/python - "$work/venv" "$version" <<'END'
import importlib.metadata, re, sys, numpy, thin
assert thin.load()._name.startswith(sys.argv[1]) and thin.__file__.startswith(sys.argv[1])
assert importlib.metadata.version("thin") == sys.argv[2]
package = importlib.metadata.distribution("thin")
assert "thin.skeletonize(" in package.read_text("METADATA")
assert "Permission is hereby granted" in next(
    path for path in package.files if path.name == "LICENSE").read_text()
assert re.findall(r"Tag: (\w+-\w+)-(?!any)", package.read_text("WHEEL")) == ["py3-none"]
assert thin.skeletonize(numpy.ones((4, 4, 4)), skeleton="kernel").sum() == 1
assert thin.trace(numpy.ones((3, 20))).degrees.tolist() == [1, 1]
assert thin.route(numpy.ones((3, 20)), (1, 2), (1, 17)).length == 15
END
}

stage_and_uninstall() {
    make -C source install DESTDIR="$work/stage" PREFIX=/opt/thin
    diff -r -x thin.pc "$prefix" stage/opt/thin
    grep -qx prefix=/opt/thin stage/opt/thin/share/pkgconfig/thin.pc
    touch stage/opt/thin/include/other.h
    make -C source uninstall DESTDIR="$work/stage" PREFIX=/opt/thin
    test "$(find stage -type f)" = stage/opt/thin/include/other.h
    rm -rf source
}

build_with_pkg_config() {
    export PKG_CONFIG_LIBDIR="$prefix/share/pkgconfig"
    test "$(pkg-config --modversion thin)" = "$version"
    pkg-config --cflags --libs thin | xargs cc "$here/consumer.c" -o consumer
    test "$(./consumer)" = "$version"
}

build_with_cmake() {
    run_cmake cmake -DCMAKE_PREFIX_PATH="$prefix" -DWANTED_VERSION="$version"
    grep -F "=$prefix/share/cmake/thin" cmake/CMakeCache.txt
}

# A bar 3 pixels wide, in columns 2 to 4, leaves a line in column 3: the byte 10 in a raw PBM.
thin_a_bar() {
    "$prefix/bin/thin" --version | grep -F "$version"
    { echo P1 8 9 && printf '0 0 1 1 1 0 0 0\n%.0s' {1..9}; } >bar.pbm
    "$prefix/bin/thin" bar.pbm line.pbm
    tail -c 9 line.pbm | od -An -tx1 | grep -xE '( 00)?( 10){7,9}( 00)?'
}

thin_real_files() {
    for input in "$data/images/page-article.pbm" "$data/volumes/bone.nrrd"; do
        local type=${input##*.}
        "$prefix/bin/thin" "$input" "installed.$type"
        "$tool" "$input" "expected.$type"
        cmp "installed.$type" "expected.$type"
    done
}

cd "$work"
for step in fetch install_with_pip install_under_a_prefix build_from_the_sources_with_cmake stage_and_uninstall \
    build_with_pkg_config build_with_cmake import_the_module thin_a_bar \
    ${data:+thin_real_files}; do
    "$step" >log 2>&1
    echo "ok $step, from ${origin##*/}"
done
