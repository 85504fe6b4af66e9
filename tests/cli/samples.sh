#!/bin/sh
# Writes small sample files into a folder for each format: the inputs of the tool's tests, and the
# seeds of its fuzzers. All files called ring.* hold the same image, and bar.* the same volume.
set -eu
mkdir -p "$1"
cd "$1"
mkdir -p netpbm png jpeg bmp tiff nifti scene nrrd vtk obj stl

# A thick ring with a tail, 12 x 9.
ring() {
    printf '%s\n' ............ .#######.... .#######.... .###.###.... .##########. .##########. \
        .#######.... .#######.... ............
}

# A bar of 3 x 3 x 8 in a volume of 5 x 5 x 10.
bar() {
    for z in 0 1 1 1 1 1 1 1 1 0; do
        case $z in
        0) printf '%s\n' ..... ..... ..... ..... ..... ;;
        1) printf '%s\n' ..... .###. .###. .###. ..... ;;
        esac
    done
}

# words OBJECT BACKGROUND: a drawing as text.
words() {
    sed -e "s/[.]/_/g" -e "s/#/$1 /g" -e "s/_/$2 /g"
}

# bytes OBJECT BACKGROUND: a drawing as binary; both are octal bytes, parted by spaces.
bytes() {
    # shellcheck disable=SC2046
    octal $(words "$1" "$2")
}

octal() {
    printf '%b' "$(printf '\\0%s' "$@")"
}

# Numbers below 256 as 32-bit big-endian integers.
int32() {
    for number; do octal 0 0 0 "$(printf %o "$number")"; done
}

# float32 big|little NUMBERS, each 0 or 1.
float32() {
    order=$1
    shift
    for number; do
        case $order$number in
        big1) octal 77 200 0 0 ;;
        little1) octal 0 0 200 77 ;;
        *) octal 0 0 0 0 ;;
        esac
    done
}

{ printf 'P1\n# a ring\n12 9\n' && ring | words 1 0; } >netpbm/ring.p1
{ printf 'P1 12 9 ' && ring | tr '#.' 10 | tr -d '\n'; } >netpbm/ring.p1-tight
{ printf 'P2\n12 9\n255\n' && ring | words 40 200; } >netpbm/ring.p2-dark
{ printf 'P2\n12 9\n1\n' && ring | words 1 0; } >netpbm/ring.p2-mask
{ printf 'P2\n12 9\n4095\n' && ring | words 3000 700; } >netpbm/ring.p2-deep
{ printf 'P3\n12 9\n15\n' && ring | words '15 0 0' '15 15 9'; } >netpbm/ring.p3
{ printf 'P4\n12 9\n' && octal 0 17 177 0 177 0 167 0 177 340 177 340 177 0 177 0 0 0; } >netpbm/ring.p4
{ printf 'P5\n12 9\n255\n' && ring | bytes 377 12; } >netpbm/ring.p5-newlines
{ printf 'P5\r\n12 9\r\n255\r\n' && ring | bytes 377 12; } >netpbm/ring.p5-crlf
{ printf 'P5 12#width\n9 65535#white\n' && ring | bytes '1 377' '2 0'; } >netpbm/ring.p5-deep
{ printf 'P6\n12 9\n255\n' && ring | bytes '0 0 377' '0 377 0'; } >netpbm/ring.p6

# Blue on transparent black, with a palette and one bit a pixel.
{
    octal 211 120 116 107 15 12 32 12 0 0 0 15 111 110 104 122 0 0 0 14 0 0 0 11 1 3 0 0 0 74 \
        166 137 27 0 0 0 6 120 114 124 105 0 0 0 0 0 377 210 145 126 102 0 0 0 1 164 122 116 123 \
        0 100 346 330 146 0 0 0 27 111 104 101 124 170 332 143 140 140 140 250 7 243 162 40 371 \
        0 214 300 134 6 6 0 104 121 5 62 324 255 174 174 0 0 0 0 111 105 116 104 256 102 140 202
} >png/ring.blue

# Stored on its side, with the EXIF orientation that turns it back.
octal 377 330 377 340 0 20 112 106 111 106 0 1 1 0 0 1 0 1 0 0 377 341 0 42 105 170 151 146 \
    0 0 115 115 0 52 0 0 0 10 0 1 1 22 0 3 0 0 0 1 0 6 0 0 0 0 0 0 377 333 0 103 0 15 11 12 13 \
    12 10 15 13 12 13 16 16 15 17 23 40 25 23 22 22 23 47 34 36 27 40 56 51 61 60 56 51 55 54 63 \
    72 112 76 63 66 106 67 54 55 100 127 101 106 114 116 122 123 122 62 76 132 141 132 120 140 \
    112 121 122 117 377 300 0 13 10 0 14 0 11 1 1 21 0 377 304 0 26 0 1 1 1 0 0 0 0 0 0 0 0 0 0 \
    0 0 0 6 2 7 377 304 0 41 20 0 1 3 4 2 3 1 0 0 0 0 0 0 0 0 0 1 2 3 4 0 5 21 41 6 42 7 22 61 \
    161 377 332 0 10 1 1 0 0 77 0 216 101 317 245 305 344 314 270 210 17 242 55 272 104 230 353 \
    110 220 122 211 144 0 235 365 306 123 245 143 170 366 37 265 250 320 311 376 64 262 117 270 \
    111 232 364 253 202 134 220 352 235 130 113 210 0 25 22 116 72 174 335 63 257 377 331 >jpeg/ring.jpg

# little SIZE NUMBERS: as little-endian integers of that many bytes.
little() {
    size=$1
    shift
    for number; do
        for place in 0 1 2 3; do
            [ "$place" -ge "$size" ] || octal "$(printf %o $((number >> 8 * place & 255)))"
        done
    done
}

# With the top row first, which a negative height says.
{
    printf BM && little 4 378 0 54 40 12 -9 && little 2 1 24 && little 4 0 324 0 0 0 0
    ring | bytes '0 0 200' '377 377 377'
} >bmp/ring.bmp

# Each tag is its number, the type SHORT, the count 1 and its value. Here 0 is white.
{
    printf II && little 2 42 8 0 6
    for tag in 256=12 257=9 258=8 262=0 273=86 279=108; do
        little 2 "${tag%=*}" 3 1 0 "${tag#*=}" 0
    done
    little 4 0 && ring | bytes 310 0
} >tiff/ring.tif

zeros() {
    printf "%$1s" '' | tr ' ' '\000'
}

# With a fourth axis of length 1, and samples that are 1 too large until they are scaled.
{
    little 4 348 && zeros 36 && little 2 4 5 5 10 1 1 1 1 && zeros 14 && little 2 2 8 0
    float32 little 1 1 1 1 1 1 1 1 && octal 0 0 260 103 0 0 200 77 0 0 200 277
    zeros 224 && printf n+1 && zeros 5 && bar | bytes 2 1
} >nifti/bar.nii

# header TYPE ENCODING FIELDS...
header() {
    printf 'NRRD0005\n# a bar\ntype: %s\ndimension: 3\nsizes: 5 5 10\nencoding: %s\n' "$1" "$2"
    shift 2
    printf '%s\n' "$@"
}

{ header uint8 raw '' && bar | bytes 1 0; } >nrrd/bar.raw
{ header 'signed short' raw 'endian: big' '' && bar | bytes '377 376' '0 0'; } >nrrd/bar.big
{ header float raw 'endian: little' '' && bar | bytes '0 0 200 77' '0 0 0 200'; } >nrrd/bar.float
{ header double text '' && bar | words -1.5e-3 NaN; } >nrrd/bar.double
{ header float text '' && bar | words 1 0 | sed 's/1/-1.#INF/g; s/0/1.#QNAN/g'; } >nrrd/bar.microsoft
{ header 'long long' ASCII '' && bar | words -9007199254740993, 0,; } >nrrd/bar.wide
{ header uint16 hex 'endian: big' '' && bar | words 0aF0 0000; } >nrrd/bar.hex
{ header uchar raw 'line skip: 2' 'byteskip: 3' '' one two && printf abc && bar | bytes 1 0; } >nrrd/bar.skips
{ header uchar raw 'byte skip: -1' '' junk && bar | bytes 1 0; } >nrrd/bar.at-end
{
    header uchar gz 'byte skip: 2' ''
    # Two gzip streams in a row: "ab", and the bar.
    octal 37 213 10 0 0 0 0 0 2 3 113 114 2 0 155 110 203 236 2 0 0 0
    octal 37 213 10 0 0 0 0 0 2 3 143 140 300 13 30 31 31 221 211 41 53 201 5 0 0 34 260 51 301 \
        372 0 0 0
} >nrrd/bar.gzip
{ header uchar text 'space: RAS' 'space directions: (0,2,0) (-2, 0, 0) (0,0,2)' \
    'space origin: (100,200,-300.25)' 'kinds: domain domain domain' 'a:note:=kept' '' &&
    bar | words 7 0; } >nrrd/bar.placed
{ header uchar text 'spacings: 2 2 nan' 'axis mins: 10 20 30' 'axis maxs: nan nan 48' \
    'centers: cell cell node' '' && bar | words 1 0; } >nrrd/bar.ranges
for z in 0 1 2 3 4 5 6 7 8 9; do
    bar | sed -n "$((5 * z + 1)),$((5 * z + 5))p" | bytes 1 0 >"nrrd/slice0$z"
done
bar | bytes 1 0 >'nrrd/all slices'
header uchar raw 'data file: all slices' >nrrd/bar.detached
header uchar raw 'datafile: slice%02d 0 9 1 2' >nrrd/bar.numbered
(cd nrrd && header uchar raw 'data file: LIST' slice0?) >nrrd/bar.listed
{ printf 'NRRD0001\ntype: int\ndimension: 2\nsizes: 12 9\nencoding: txt\n\n' && ring | words 5 0; } >nrrd/ring.text

# vtk VERSION ENCODING DATASET
vtk() {
    printf '# vtk DataFile Version %s\n\n%s\nDATASET %s\n' "$@"
}

cube='0 0 0 1 0 0 1 1 0 0 1 0 0 0 1 1 0 1 1 1 1 0 1 1'

# Files called pair.* hold the same two tetrahedra, of materials 7 and 9, and a boundary triangle.
# shellcheck disable=SC2086
{
    {
        vtk 2.0 ASCII UNSTRUCTURED_GRID
        printf '%s\n' 'POINTS 8 float' "$cube" 'CELLS 3 14' '3 0 1 3' '4 0 1 3 4' '4 1 3 4 6' \
            'CELL_TYPES 3' '5 10 10' 'CELL_DATA 3' 'SCALARS material int' 'LOOKUP_TABLE default' '1 7 9'
    } >vtk/pair.text
    {
        vtk 5.1 ASCII UNSTRUCTURED_GRID
        printf '%s\n' 'FIELD FieldData 2' 'who 1 2 string' 'a%20b' '' 'flags 1 2 bit' '1 0' \
            'POINTS 8 float' "$cube" METADATA COMPONENT_NAMES x '' z \
            'INFORMATION 1' 'NAME N LOCATION L' 'DATA 1' '' \
            'CELLS 4 11' 'OFFSETS vtktypeint64' '0 3 7 11' 'CONNECTIVITY vtktypeint64' \
            '0 1 3 0 1 3 4 1 3 4 6' 'CELL_TYPES 3' '5 10 10' \
            'CELL_DATA 3' 'FIELD FieldData 1' 'material 1 3 int' '1 7 9'
    } >vtk/pair.offsets
    {
        vtk 3.0 BINARY UNSTRUCTURED_GRID
        printf 'FIELD FieldData 1\nwho 1 1 string\n\302ab\nPOINTS 8 float\n' && float32 big $cube
        printf '\nCELLS 3 14\n' && int32 3 0 1 3 4 0 1 3 4 4 1 3 4 6
        printf '\nCELL_TYPES 3\n' && int32 5 10 10
        printf '\nCELL_DATA 3\nSCALARS material int 1\nLOOKUP_TABLE default\n' && int32 1 7 9
    } >vtk/pair.binary
    {
        vtk 5.1 BINARY UNSTRUCTURED_GRID
        printf 'POINTS 8 float\n' && float32 big $cube
        printf '\nCELLS 4 11\nOFFSETS vtktypeint64\n' && int32 0 0 0 3 0 7 0 11
        printf '\nCONNECTIVITY vtktypeint32\n' && int32 0 1 3 0 1 3 4 1 3 4 6
        printf '\nCELL_TYPES 3\n' && int32 5 10 10
        printf '\nCELL_DATA 3\nFIELD FieldData 1\nmaterial 1 3 int\n' && int32 1 7 9
    } >vtk/pair.binary-offsets
}
{
    vtk 4.2 ASCII UNSTRUCTURED_GRID
    printf '%s\n' 'POINTS 11 double' "$cube" '.5 .5 2  2 0 0  2 1 0' 'CELLS 3 22' '8 0 1 3 2 4 5 7 6' \
        '5 4 5 6 7 8' '6 1 5 9 2 6 10' 'CELL_TYPES 3' '11 14 13' 'CELL_DATA 3' \
        'VECTORS flow#2 float' '1 0 0 0 1 0 0 0 1' 'COLOR_SCALARS tint 1' '0 .5 1' \
        'TEXTURE_COORDINATES uv 1 float' '0 1 2' 'LOOKUP_TABLE t 1' '0 0 0 1'
} >vtk/mixed.vtk
{
    vtk 3.0 ASCII POLYDATA
    printf '%s\n' 'POINTS 8 float' "$cube" 'VERTICES 1 2' '1 0' 'LINES 1 3' '2 0 6' 'POLYGONS 2 10' \
        '4 0 3 2 1' '4 4 5 6 7' 'TRIANGLE_STRIPS 1 11' '10 4 0 5 1 6 2 7 3 4 0'
} >vtk/cube.vtk

# Files called cube.* hold the unit cube's skin.
sides='1 4 3 2
5 6 7 8
1 2 6 5
2 3 7 6
3 4 8 7
4 1 5 8'
corner() {
    echo "$cube" | cut -d ' ' -f "$((3 * $1 - 2))-$((3 * $1))"
}
triangles() {
    echo "$sides" | while read -r a b c d; do
        echo "$(corner "$a") $(corner "$b") $(corner "$c")"
        echo "$(corner "$a") $(corner "$c") $(corner "$d")"
    done
}

# shellcheck disable=SC2086
{
    { printf 'v %s %s %s\n' $cube && printf 'f %s %s %s %s\n' $sides; } >obj/cube.quads
    {
        printf '# colours, a continued line and other statements\nmtllib a.mtl\no cube\nvt 0 0\nvn 0 0 1\n'
        printf 'v %s %s %s 1 .5 0\n' $cube
        printf 'f %s/1 %s//1 \\\n  %s/1/1 %s # a side\n' $sides
    } >obj/cube.rich
}
triangles | while read -r triangle; do
    # shellcheck disable=SC2086
    printf 'v %s %s %s\n' $triangle
    echo 'f -3 -2 -1'
done >obj/cube.seams
# A flat ring of triangles, quads and a pentagon.
printf '%s\n' 'v 0 0' 'v 3 0' 'v 3 3' 'v 0 3' 'v 1 1' 'v 2 1' 'v 2 2' 'v 1 2' 'v -1 1.5' 'v 5 1.5' \
    'f 1 2 6 5' 'f 2 3 7 6' 'f 3 4 8' 'f 3 8 7' 'f 4 9 1 5 8' 'f 2 10 3' 'l 1 2' >obj/floor.obj

{
    echo 'solid a cube'
    triangles | while read -r triangle; do
        printf 'facet normal -1.#IND 0 0\n outer loop\n'
        # shellcheck disable=SC2086
        printf '  vertex %s %s %s\n' $triangle
        printf ' endloop\nendfacet\n'
    done
    echo 'endsolid a cube'
} >stl/cube.text
{
    printf '%-80s\14\0\0\0' 'solid, though binary'
    triangles | while read -r triangle; do
        # shellcheck disable=SC2086
        float32 little 0 0 0 $triangle
        octal 0 0
    done
} >stl/cube.binary

from_zero=$(echo "$sides" | tr 1-8 0-7)
# shellcheck disable=SC2086
{
    printf 'OFF\n8 6 0\n' && printf '%s %s %s\n' $cube && printf '4 %s %s %s %s\n' $from_zero
} >scene/cube.off

# ply FORMAT
ply() {
    printf '%s\n' ply "format $1 1.0" 'element vertex 8' 'property uchar shade' 'property float x' \
        'property float y' 'property float z' 'element face 6' \
        'property list uchar int vertex_indices' end_header
}

# shellcheck disable=SC2086
{
    { ply ascii && printf '0 %s %s %s\n' $cube && printf '4 %s %s %s %s\n' $from_zero; } >scene/cube.ply
    # Its data begins with the byte of a line end.
    {
        ply binary_big_endian
        for point in 1 2 3 4 5 6 7 8; do
            # shellcheck disable=SC2046
            octal 12 && float32 big $(corner $point)
        done
        echo "$from_zero" | while read -r face; do octal 4 && int32 $face; done
    } >scene/cube.binary-ply
}
