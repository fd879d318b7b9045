//! Typed in-memory indexes.

#![no_std]
