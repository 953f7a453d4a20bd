//! The program `bmc`, as its users run it. These tests need `cc`, to preprocess and to compile.

mod agreement;
mod command_line;
mod faults;
mod floats;
mod folder;
mod generate;
mod generated;
mod harness;
mod programs;
mod prove;
mod refusals;
