fn main() -> semlab_grammar::Result<()> {
    semlab_grammar::build(&["fun", "oo"])
}
