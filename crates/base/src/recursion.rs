//! Recursion as deep as the user's input without the host stack, whose overflow kills a
//! WebAssembly instance. Write the function `async`, and recurse with
//! `stk.run(|stk| self.walk(stk, child)).await`; its frames then live on the heap.

pub use reblessive::Stk;

/// Runs such a function to its end. It must not `pause`.
pub fn on_heap<R>(start: impl AsyncFnOnce(&mut Stk) -> R) -> R {
    reblessive::Stack::new().enter(|stk| start(stk)).finish()
}

#[cfg(test)]
mod tests {
    use super::*;

    async fn depth(stk: &mut Stk, levels: u32) -> u32 {
        if levels == 0 {
            return on_heap(async |_| 0);
        }
        stk.run(|stk| depth(stk, levels - 1)).await + 1
    }

    #[test]
    fn goes_a_million_deep_and_nests() {
        assert_eq!(on_heap(async |stk| depth(stk, 1_000_000).await), 1_000_000);
    }
}
