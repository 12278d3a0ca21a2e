fn main() -> semlab_grammar::Result<()> {
    semlab_grammar::build(&["prev23", "prev23_tokens"])
}
