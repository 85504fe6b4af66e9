# shellcheck shell=sh
# What the tool's tests share. Each runs in an empty folder of its own, beside the samples.

build=$(cd "${BUILD:?}" && pwd)
thin=$build/thin
scratch=$build/cli/$(basename "$0" .sh)
rm -rf "$scratch"
mkdir "$scratch" && cd "$scratch" && ln -s ../samples/* . || exit 2

# expect NAME COMMAND...
expect() {
    name=$1
    shift
    : >said
    if "$@"; then echo "ok $name"; else echo "FAIL $name" && cat said; fi
}

# built_with PNG|ZLIB|TIFF|JPEG|STB|NIFTI|ASSIMP|THREADS
built_with() {
    grep -q "HAVE_$1" "$build/cli/libraries"
}

# run ARGUMENT...: all that the tool prints goes to the file `said`.
run() {
    "$thin" "$@" >said 2>&1
}

# says PATTERN ARGUMENT...
says() {
    pattern=$1
    shift
    run "$@" && grep -q -e "$pattern" said
}

# refuses STATUS PATTERN ARGUMENT...: with a message on standard error, and nothing else.
refuses() {
    status=$1
    pattern=$2
    shift 2
    "$thin" "$@" >printed 2>said
    [ $? = "$status" ] && [ ! -s printed ] && grep -q -e "^thin: .*$pattern" said
}

# writes FILE PATTERN ARGUMENT...
writes() {
    file=$1
    pattern=$2
    shift 2
    rm -f "$file"
    run "$@" && grep -q -e "$pattern" "$file"
}

# drawing FILE SIZE CONDITION: a NRRD of that size, such as "9 5", whose cells are the value of an
# awk expression in x, y and z.
drawing() {
    awk -v size="$2" 'BEGIN {
        dimension = split(size, n)
        printf "NRRD0001\ntype: short\ndimension: %d\nsizes: %s\nencoding: text\n\n", dimension, size
        for (z = 0; z < (dimension == 3 ? n[3] : 1); z++)
            for (y = 0; y < n[2]; y++)
                for (x = 0; x < n[1]; x++)
                    print ('"$3"')
    }' >"$1"
}
