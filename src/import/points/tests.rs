//! The same two points, in tables of many kinds.

use crate::color::Rgb;
use crate::import::testing::{
    assert_refused, assert_survives_damage, assert_warns, counts, saved_variants, vertex_colors,
};
use crate::testing::{bounds, scene};

const TABLES: [&str; 20] = [
    "% Length unit: m\n% x y z T (K)\n1.5 -2 3 9\n1000 5 6 9",
    "% x,y,z\n1.5,-2,3\n1000,5,6",
    "x (m) y (m) z (m)\n1.5 -2 3\n1000 5 6",
    "# columns are x y z\n1.5 -2 3\n1000 5 6",
    "id x y z Signal strength dB\n7 1.5 -2 3 9\n8 1000 5 6 9",
    "\"x\" \"y\" \"z\"\n\"1\" 1.5 -2 3\n\"2\" 1000 5 6",
    "vel_x,vel_y,vel_z,pos_x,pos_y,pos_z\n0,0,0,1.5,-2,3\n0,0,0,1000,5,6",
    "VelX,VelY,VelZ,PosX,PosY,PosZ\n0,0,0,1.5,-2,3\n0,0,0,1000,5,6",
    "1.5 -2 3\n1000   5\t6",
    "1.5, -2, 3\n1e3, 5, 6\n",
    "1,5 -2 3\n1000 5 6",
    "Café, 2024\n;;\nX;Y;Z\n1,5;-2;3\n;;\n1.000;5;6\n",
    "sep=;\nx;y;z\n1,5;−2;3\n1 000,0;5;6",
    "\"x\",\"y\",\"z\"\n\"1.5\",\"-2\",\"3\"\n\"1,000.0\",\"5\",\"6\"",
    "id,note,Z (m),Northing,Easting\n7,\"a, b\",3,-2,1.5\n9,,6,5,1000",
    "name\tfirst\tsecond\tthird\nold post\t1.5\t-2\t3\nwell\t1000\t5\t6",
    "note,x,y,z\n\"two\nlines\",1.5,-2,3\n12\" pipe,1000,5,6",
    "//X Y Z Intensity\n1.5 -2 3 0.5\n1000 5 6 0.25",
    "# scanned\n1.5 -2 3\n# \"twice\n1000 5 6",
    "1\n1.5 -2 3\n1\n1000 5 6",
];

#[test]
fn tables_of_many_kinds_give_the_same_points() {
    for table in TABLES {
        let points = scene(table);
        assert_eq!(bounds(&points), [[1.5, -2.0, 3.0], [1000.0, 5.0, 6.0]], "{table}");
        assert!(points.warnings.is_empty(), "{table}");
    }
    for bytes in saved_variants(TABLES[3]) {
        assert_eq!(counts(bytes), [0, 0, 2]);
    }
    assert_eq!(bounds(&scene("x,y\n1,2\n3,4")), [[1.0, 2.0, 0.0], [3.0, 4.0, 0.0]]);
}

#[test]
fn colours_are_found_among_other_columns() {
    for table in [
        "0 0 0 255 0 51",
        "0 0 0 255 0 51 255",
        "1\n0 0 0 90 255 0 51",
        "0 0 0 255 0 51 0 0.6 0.8",
        "blue,green,red,x,y,z\n0.2,0,1,0,0,0",
    ] {
        assert_eq!(vertex_colors(&scene(table)), [Some(Rgb([255, 0, 51]))], "{table}");
    }
}

#[test]
fn what_is_guessed_or_left_out_is_said() {
    let numbered = "1,10,20,30\n2,11,21,31\n3,15,25,35";
    assert_eq!(bounds(&scene(numbered))[0], [10.0, 20.0, 30.0]);
    assert_warns(numbered, "first column");
    assert_warns("x;y;z\n1,250;2;3", "1,250");
    assert_warns("x,y,z\n1,2,3\n4,,6\n7,NA,9\n#DIV/0!,1,1", "not finite");
    assert_warns("x,y,z\n1,2,3\nSource: a survey", "no coordinates");
    assert_warns("name,x,y,z\na,1,2,3\nTotal,1,2,3", "totals");
    assert_warns("x;y;z\n1,5;2,5;3.1E+02", "both");
    assert_warns("x,y,z\n1,2,\n3,4,", "flat");
    assert_warns("x,y,depth\n1,2,3", "flat");
    let unquoted = "x y z\n1 7 8 9\n2 7 8 9.5";
    assert_warns(unquoted, "do not line up");
    assert_eq!(bounds(&scene(unquoted))[0], [7.0, 8.0, 9.0]);
    assert_warns("Point ID x y z Signal strength\n1 2 3 4 5", "do not line up");
    assert_refused("0.5 0 0\n1 0 0\n0 1 0\n3 0 1 2\n3 2 1 0", "scene:5:1: this is not a plain table");
    assert_refused("0.5 0 0\n1 0 0\nVALUES\n0.1 0.2 0.3 0.4", "not a plain table");
    assert_refused("1,250\t2\t3", "decimals or thousands");
    assert_refused("x,y,z\n1,2,3\n4,five,6", "scene:3:3: expected a number");
}

#[test]
fn a_damaged_file_draws_or_is_refused() {
    assert_survives_damage(TABLES.map(Vec::from).into());
}
