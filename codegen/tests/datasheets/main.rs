//! Holds the descriptions against values read from their datasheets.
