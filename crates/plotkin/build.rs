fn main() -> semlab_grammar::Result<()> {
    semlab_grammar::build(&["plotkin", "plotkin_systems"])
}
