/* bundled: #[again::greeting] */
fn main(/* bundled: ) *//*+*/ ) { print!("hi "); /*-a2d8*/ {
    let values = [1, 2, 3/* bundled: ] *//*+*/ ] /*-1358*/;
    for index in 0..values.len(/* bundled: ) *//*+*/ ) /*-3dcc*/ {
        print!("{}", (values[index/* bundled: ] *//*+*/ ] /*-1358*/ + 1/* bundled: ) *//*+*/ ) /*-3dcc*/ * 2/* bundled: ) *//*+*/ ) /*-3dcc*/; // doubled
    /* bundled: }
} *//*+*/ } } } /*-f1f0*/
