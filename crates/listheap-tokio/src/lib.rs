// The README links to source files. The first definition of a link counts, so these replace them here.
//! [`DelayQueue`]: DelayQueue
//! [`Expired`]: delay_queue::Expired
//! [`Key`]: delay_queue::Key
//! [`deadline`]: DelayQueue::deadline
//! [`delay_queue`]: delay_queue
//! [`get`]: DelayQueue::get
//! [`get_mut`]: DelayQueue::get_mut
//! [`insert`]: DelayQueue::insert
//! [`iter`]: DelayQueue::iter
//! [`remove`]: DelayQueue::remove
//! [`reset`]: DelayQueue::reset
//! [`reset_at`]: DelayQueue::reset_at
//! [`try_remove`]: DelayQueue::try_remove
//!
#![doc = include_str!("../README.md")]

pub mod delay_queue;

#[doc(inline)]
pub use delay_queue::DelayQueue;
