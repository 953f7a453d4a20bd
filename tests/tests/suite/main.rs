//! The end-to-end and property tests, in one program so that they link once.

mod array_properties;
mod bitvectors;
mod cases;
mod conversions;
mod datatypes;
mod dialect;
mod forged;
mod generated;
mod integers;
mod lambdas;
mod layers;
mod library;
mod library_datatypes;
mod limits;
mod nonlinear;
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
