#![doc = include_str!("../README.md")]

pub mod delay_queue;

#[doc(inline)]
pub use delay_queue::DelayQueue;
