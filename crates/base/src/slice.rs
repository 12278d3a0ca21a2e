//! Work in slices. A long job is an `async` function that calls `pause` every few milliseconds;
//! the host polls it between messages, and cancels it by dropping it.

use std::pin::{Pin, pin};
use std::task::{Context, Poll, Waker};

pub type Pending<'a, T> = Pin<Box<dyn Future<Output = T> + 'a>>;

/// Ends the current slice.
pub async fn pause() {
    let mut paused = false;
    std::future::poll_fn(
        |_| if std::mem::replace(&mut paused, true) { Poll::Ready(()) } else { Poll::Pending },
    )
    .await;
}

/// Runs one slice.
pub fn poll_once<T>(work: Pin<&mut (impl Future<Output = T> + ?Sized)>) -> Option<T> {
    match work.poll(&mut Context::from_waker(Waker::noop())) {
        Poll::Ready(result) => Some(result),
        Poll::Pending => None,
    }
}

/// Runs every slice.
pub fn finish<T>(work: impl Future<Output = T>) -> T {
    let mut work = pin!(work);
    loop {
        if let Some(result) = poll_once(work.as_mut()) {
            return result;
        }
    }
}
