//! The checker's tests, in one program so that they link once.

mod binary;
mod bitvectors;
mod datatypes;
mod definitions;
mod dialect;
mod dimacs;
mod floats;
mod interpolants;
mod layout;
mod limits;
mod models;
mod notation;
mod opaque;
mod properties;
mod quantifiers;
mod reader;
mod rules;
mod schemas;
mod scopes;
mod text;
