//! The name of every rule. `docs/rules.md` explains each.

use crate::keyword::keywords;

keywords! {
    Severity {
        Warning = "warning",
        Error = "error",
    }
}

keywords! {
    /// A rule that a description can break.
    Rule {
        // Structure
        UnreadableFile = "unreadable-file",
        Syntax = "syntax",
        NewerFormat = "newer-format",
        UnknownKey = "unknown-key",
        MissingKey = "missing-key",
        BadValue = "bad-value",
        UnknownPanel = "unknown-panel",
        UnknownController = "unknown-controller",
        UnknownCommand = "unknown-command",
        UnknownField = "unknown-field",
        UnknownValue = "unknown-value",
        UnknownName = "unknown-name",
        ReservedName = "reserved-name",
        DuplicateOpcode = "duplicate-opcode",
        DuplicatePin = "duplicate-pin",
        RowWidth = "row-width",
        OverlappingBits = "overlapping-bits",
        MissingBits = "missing-bits",
        Cycle = "cycle",
        Limit = "limit",
        Unused = "unused",
        // Values
        MissingField = "missing-field",
        TooWide = "too-wide",
        WrongUnit = "wrong-unit",
        OffTable = "off-table",
        UnknownOpcode = "unknown-opcode",
        DataLength = "data-length",
        FixedBits = "fixed-bits",
        OutOfRange = "out-of-range",
        Relation = "relation",
        PastRating = "past-rating",
        // Geometry
        PanelTooLarge = "panel-too-large",
        GateCount = "gate-count",
        Resolution = "resolution",
        Window = "window",
        PlaneCodes = "plane-codes",
        ColourMode = "colour-mode",
        // The picture
        WrongPicture = "wrong-picture",
        MissingSetting = "missing-setting",
        // Order
        WhileBusy = "while-busy",
        WhileAsleep = "while-asleep",
        NoPower = "no-power",
        NoWaveform = "no-waveform",
        NoRefresh = "no-refresh",
        Discarded = "discarded",
        Overwritten = "overwritten",
        Precondition = "precondition",
        SuppliesOn = "supplies-on",
        NeverSleeps = "never-sleeps",
        RamLost = "ram-lost",
        ShortWait = "short-wait",
        ShortReset = "short-reset",
        OtpProgramming = "otp-programming",
        // Waveforms
        DcBalance = "dc-balance",
        VoltageOff = "voltage-off",
    }
}

impl Rule {
    pub fn severity(self) -> Severity {
        match self {
            Self::UnknownOpcode | Self::Unused | Self::DcBalance | Self::VoltageOff => {
                Severity::Warning
            }
            _ => Severity::Error,
        }
    }
}
