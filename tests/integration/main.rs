//! What sets do at run time, through the public interface. One binary, with a module for each topic.

mod purchases;
