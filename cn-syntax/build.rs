fn main() {
    println!("cargo::rerun-if-changed=grammar/src");
    let mut build = cc::Build::new();
    // MSVC would read the grammar's symbols, such as `→`, in the machine's code page.
    if build.get_compiler().is_like_msvc() {
        build.flag("-utf-8");
    }
    build
        .std("c11")
        .include("grammar/src")
        .files(["grammar/src/parser.c", "grammar/src/scanner.c"])
        .compile("tree-sitter-cn");
}
