//! The end-to-end and property tests, in one program so that they link once.

mod bitvectors;
mod cases;
mod datatypes;
mod forged;
mod generated;
mod integers;
mod layers;
mod library;
mod library_datatypes;
mod limits;
mod procedures;
mod proof_file;
mod properties;
mod quantifiers;
mod reading;
mod responses;
mod runs;
mod stopping;
mod stored;
mod symmetry;
mod techniques;
