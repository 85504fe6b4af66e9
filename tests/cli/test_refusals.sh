#!/bin/sh
# A bad file gets exit status 1 and a message with its name and the cause.
. tests/cli/common.sh

# bad NAME PATTERN CONTENT: the content may have printf's escapes.
bad() {
    printf '%b' "$3" >"$1"
    expect "refuses_$1" refuses 1 "$1: .*$2" "$1"
}

# edited NAME PATTERN SAMPLE SED_SCRIPT
edited() {
    LC_ALL=C sed "$4" "$3" >"$1"
    expect "refuses_$1" refuses 1 "$1: .*$2" "$1"
}

expect refuses_a_missing_file refuses 1 'absent: cannot open' absent
expect refuses_a_folder refuses 1 'obj: cannot' obj
bad empty 'is empty' ''
bad prose 'unknown file type; thin reads' 'Dear reader,\n'
bad gif 'GIF.*convert IN' 'GIF89a'
bad wsq 'WSQ.*dwsq' '\0377\0240\0377\0250\0\06test'
bad dicom 'DICOM.*dcm2niix' "$(printf '%128s' '')DICM"
bad metaimage 'MetaImage.*plastimatch' 'ObjectType = Image\nNDims = 3\n'
bad vtu 'VTU.*meshio convert' '<?xml version="1.0"?><VTKFile type="UnstructuredGrid">'
bad gmsh 'Gmsh.*meshio convert' '\044MeshFormat\n2.2 0 8\n'
bad medit 'Medit.*meshio convert' '# a mesh\nMeshVersionFormatted 2\n'
bad segments 'Slicer.*unu project' 'NRRD0004\ntype: uchar\ndimension: 4\nsizes: 2 1 1 1\nencoding: raw\nSegment0_Layer:=0\n\nab'

bad wide_pbm 'too large.*limit' 'P4 99999999 1 '
bad vast_pbm 'too large.*limit' 'P4 9999999 9999999 '
bad claiming_pgm 'cut short' 'P5 100000 100000 255 abc'
bad flat_pbm 'size of 0' 'P1 0 5 '
bad negative_pbm 'the width must be' 'P1 -1 5 '
bad grey_pbm 'line 3: a pixel must be 0 or 1' 'P1\n2 1\n1 2\n'
bad deep_pgm 'from 1 to 65535' 'P2 1 1 65536 0'
bad bright_pgm 'above the header.s maximum' 'P2 1 1 7 8'

bar=nrrd/bar.double
edited nrrd_in_4d '4D.*unu slice' $bar 's/dimension: 3/dimension: 4/'
edited nrrd_in_bzip2 'bzip2.*unu save' $bar 's/encoding: text/encoding: bzip2/'
edited nrrd_of_blocks 'scalar types' $bar 's/type: double/type: block/'
edited nrrd_of_colours 'components.*unu project' nrrd/bar.placed 's/kinds: domain/kinds: RGB-color/'
edited nrrd_without_sizes "no 'sizes' field" $bar '/^sizes/d'
edited nrrd_with_two_types 'given twice' $bar '/^type/p'
edited nrrd_without_byte_order 'endian' nrrd/bar.hex '/^endian/d'
edited nrrd_of_the_future 'NRRD0009' $bar 's/NRRD0005/NRRD0009/'
edited nrrd_that_overflows 'does not fit' nrrd/bar.placed 's/ 7 / 256 /'
edited nrrd_with_decimal_commas 'decimal comma' $bar 's/1\.5/1,5/'
edited nrrd_that_claims_much 'cut short' $bar 's/5 5 10/2000 2000 2000/'
edited nrrd_without_width 'spacing of axis 0 is 0' nrrd/bar.ranges 's/spacings: 2/spacings: 0/'
edited nrrd_without_its_data 'data file absent: cannot open' nrrd/bar.detached 's/all slices/absent/'
edited nrrd_with_a_folder_as_data 'not a regular file' nrrd/bar.detached 's/all slices/obj/'
edited nrrd_with_a_printf_pattern 'needs a %d' nrrd/bar.numbered 's/%02d/%n/'

pair=vtk/pair.text
edited vtk_with_curved_cells 'cell 1 is curved.*linear' $pair 's/^5 10 10/5 24 10/'
edited vtk_with_polyhedra 'cell 2 is a polyhedron' $pair 's/^5 10 10/5 10 42/'
edited vtk_with_a_short_cell 'cell 1 has 4 points' $pair 's/^5 10 10/5 12 10/'
edited vtk_out_of_range 'cell 2 refers to point 8' $pair 's/^4 1 3 4 6/4 1 3 4 8/'
edited vtk_with_a_repeated_point 'cell 2: ' $pair 's/^4 1 3 4 6/4 1 3 4 4/'
edited vtk_with_a_repeated_cell 'cell [12]: ' $pair 's/^4 1 3 4 6/4 4 3 1 0/'
edited vtk_with_nan 'coordinate nan' $pair 's/^0 0 0 1/nan 0 0 1/'
edited vtk_that_claims_much 'cut short' $pair 's/POINTS 8/POINTS 2000000000/'
edited vtk_with_bad_offsets 'offsets of cell 1' vtk/pair.offsets 's/^0 3 7 11/0 3 2 11/'
edited vtk_volume 'STRUCTURED_POINTS.*NRRD' $pair 's/UNSTRUCTURED_GRID/STRUCTURED_POINTS/'

triangle='v 0 0 0\nv 1 0 0\nv 0 1 0\n'
bad obj_of_lines 'no faces' "${triangle}l 1 2 3\n"
bad obj_from_zero 'line 4: there is no vertex 0' "${triangle}f 0 1 2\n"
bad obj_too_far_back 'no vertex -4' "${triangle}f -4 1 2\n"
bad obj_out_of_range 'face 1 refers to vertex 4' "${triangle}f 1 2 4\n"
bad obj_without_area 'any area' "${triangle}f 1 1 2\n"
bad obj_with_decimal_commas 'line 1: .*with a point' 'v 0,5 0 0\n'
edited off_that_claims_much 'cut short' scene/cube.off 's/^8 6 0/2000000000 6 0/'
edited off_out_of_range 'out of range: there are 8' scene/cube.off 's/^4 0 3/4 8 3/'
edited off_with_a_short_face 'vertex is missing' scene/cube.off 's/^4 0 3/10 0 3/'
edited ply_out_of_range 'out of range: there are 8' scene/cube.ply 's/^4 0 3/4 8 3/'
edited ply_that_claims_much 'cut short' scene/cube.ply 's/face 6/face 2000000000/'
edited ply_without_the_end_of_its_header 'end_header' scene/cube.ply '/end_header/,99d'
edited stl_with_a_stray_word 'line 3: .*no STL keyword' stl/cube.text 's/outer/inner/'

# is_refused_when_cut FILE: at a third, at two thirds, and 8 bytes from its end.
is_refused_when_cut() {
    size=$(wc -c <"$1")
    for length in $((size / 3)) $((2 * size / 3)) $((size - 8)); do
        dd if="$1" of=part bs="$length" count=1 2>/dev/null
        refuses 1 'part: ' part || return
    done
}

for sample in netpbm/ring.p[1346] png/ring.blue nrrd/bar.raw nrrd/bar.gzip nrrd/bar.hex \
    vtk/pair.binary stl/cube.binary scene/cube.* jpeg/* tiff/* bmp/* nifti/*; do
    expect "refuses_part_of_$sample" is_refused_when_cut "$sample"
done
edited stl_without_its_end 'cut short' stl/cube.text '/endsolid/d'

expect refuses_anchors_of_another_size refuses 1 'bar.raw: .*size of the input' netpbm/ring.p1 \
    --anchors nrrd/bar.raw
expect keeps_control_characters_off_the_terminal refuses 1 'a?\[2Jb: ' "$(printf 'a\033[2Jb')"

thin=$build/cli/bare
expect bare_build_thins says '1 piece, 1 loop' netpbm/ring.p1 out.pbm --preview out.ppm
expect bare_build_writes_raw_nrrd writes out.nrrd '^encoding: raw' obj/cube.quads out.nrrd --resolution 4
expect bare_build_names_libpng_on_reading refuses 1 libpng-dev png/ring.blue
expect bare_build_names_libpng_on_writing refuses 1 libpng-dev netpbm/ring.p1 out.png
expect bare_build_names_zlib refuses 1 zlib1g-dev nrrd/bar.gzip
expect bare_build_names_libtiff refuses 1 libtiff-dev tiff/ring.tif
expect bare_build_names_libtiff_on_writing refuses 1 libtiff-dev netpbm/ring.p1 out.tif
expect bare_build_names_libjpeg refuses 1 libjpeg-dev jpeg/ring.jpg
expect bare_build_names_stb refuses 1 libstb-dev bmp/ring.bmp
expect bare_build_names_nifti2 refuses 1 libnifti2-dev nifti/bar.nii
expect bare_build_names_nifti2_on_writing refuses 1 libnifti2-dev nrrd/bar.raw out.nii
expect bare_build_reads_ply says 'inside of 6 faces' scene/cube.ply --resolution 4
bad gltf_in_a_bare_build 'libassimp-dev and libjansson-dev' '{"asset": {}}'
