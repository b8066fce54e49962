//! What commands, fields and LUT rows mean. Their names are only for people.

use super::keywords;

keywords! {
    /// What the checker and the simulator know a command as.
    Role {
        Ram1 = "ram1",
        Ram2 = "ram2",
        Waveform = "waveform",
        OtpProgram = "otp_program",
        Status = "status",
        ReadTemperature = "read_temperature",
        ReadId = "read_id",
        Vcom = "vcom",
        Nop = "nop",
        DeepSleep = "deep_sleep",
        SourceVoltage = "source_voltage",
        ChipSelect = "chip_select",
        SoftReset = "soft_reset",
        Activate = "activate",
        EndOption = "end_option",
        ReadRam = "read_ram",
        SensorSelect = "sensor_select",
        WriteTemperature = "write_temperature",
        GateScan = "gate_scan",
        GateStart = "gate_start",
        EntryMode = "entry_mode",
        XWindow = "x_window",
        YWindow = "y_window",
        XCounter = "x_counter",
        YCounter = "y_counter",
        RamOptions = "ram_options",
        UpdateOptions = "update_options",
        DisplayOptions = "display_options",
        FillRam1 = "fill_ram1",
        FillRam2 = "fill_ram2",
        PowerOn = "power_on",
        PowerOff = "power_off",
        Refresh = "refresh",
        DataStop = "data_stop",
        PartialIn = "partial_in",
        PartialOut = "partial_out",
        AutoSequence = "auto_sequence",
        PanelSetting = "panel_setting",
        DataInterval = "data_interval",
        Resolution = "resolution",
        StartPosition = "start_position",
        DualSpi = "dual_spi",
        PartialWindow = "partial_window",
        PartialRam1 = "partial_ram1",
        PartialRam2 = "partial_ram2",
        PartialRefresh = "partial_refresh",
    }
}

impl Role {
    /// The RAM that a command of this role fills, as 0 or 1.
    pub fn ram(self) -> Option<usize> {
        match self {
            Self::Ram1 | Self::FillRam1 | Self::PartialRam1 => Some(0),
            Self::Ram2 | Self::FillRam2 | Self::PartialRam2 => Some(1),
            _ => None,
        }
    }

    /// Whether its data is a window, and then that window's pixels.
    pub fn has_window_before_pixels(self) -> bool {
        matches!(self, Self::PartialRam1 | Self::PartialRam2)
    }

    /// The fields that a command of this role must have.
    pub fn required_fields(self) -> &'static [FieldRole] {
        use FieldRole::*;
        match self {
            Self::ChipSelect => &[Listeners],
            Self::GateScan => &[LastGate],
            Self::GateStart => &[FirstGate],
            Self::StartPosition => &[FirstSource, FirstGate],
            Self::DualSpi => &[TwoDataLines],
            Self::EntryMode => &[YFirst, YRises, XRises],
            Self::XWindow => &[FirstX, LastX],
            Self::YWindow => &[FirstY, LastY],
            Self::XCounter => &[NextX],
            Self::YCounter => &[NextY],
            Self::UpdateOptions => &[
                StartsClock,
                StartsSupplies,
                ReadsSensor,
                LoadsOtp,
                DrivesGlass,
                StopsSupplies,
                StopsClock,
            ],
            Self::FillRam1 | Self::FillRam2 => &[FillBit, FillHeight, FillWidth],
            Self::AutoSequence => &[AutoSteps],
            Self::Resolution => &[SourceCount, GateCount],
            Self::PartialWindow => &FieldRole::PARTIAL_WINDOW,
            Self::PartialRam1 | Self::PartialRam2 | Self::PartialRefresh => &FieldRole::OWN_WINDOW,
            _ => &[],
        }
    }
}

keywords! {
    /// What a command with no role is for. Only the comparison of traces reads it.
    Purpose {
        /// It sets up the high-voltage supplies.
        Supplies = "supplies",
        /// It gives the chip its size, in a layout that is not known.
        Resolution = "resolution",
        /// No source says, so it may be anything.
        Unknown = "unknown",
    }
}

/// Declares each field role: its word, its usual name, and the roles of the commands that have it.
macro_rules! field_roles {
    ($($(#[$doc:meta])* $variant:ident = $word:literal, $usual:literal, [$($role:ident),*];)*) => {
        keywords! {
            /// What the checker and the simulator know a field as.
            FieldRole { $($(#[$doc])* $variant = $word,)* }
        }

        impl FieldRole {
            /// The name that gives a field this role, in a file that declares none.
            pub fn usual_name(self) -> &'static str {
                match self { $(Self::$variant => $usual,)* }
            }

            /// The roles of the commands that can have such a field. With none, any command can.
            pub fn commands(self) -> &'static [Role] {
                match self { $(Self::$variant => &[$(Role::$role),*],)* }
            }
        }
    };
}

field_roles! {
    /// 0 stays awake, 1 keeps RAM, and a higher code loses it.
    SleepDepth = "sleep_depth", "mode", [DeepSleep];
    /// A bit for each chip that listens, or 0 for both.
    Listeners = "listeners", "chips", [ChipSelect];
    BlackLevel = "black_level", "vsh1", [SourceVoltage];
    WhiteLevel = "white_level", "vsl", [SourceVoltage];
    ColourLevel = "colour_level", "vsh2", [SourceVoltage];
    OwnSourceSupply = "own_source_supply", "internal_source", [SourceVoltage];
    OwnGateSupply = "own_gate_supply", "internal_gate", [SourceVoltage];
    OwnColourSupply = "own_colour_supply", "internal_colour", [SourceVoltage];
    NoVcomSupply = "no_vcom_supply", "vcom_floats", [SourceVoltage];
    Celsius = "celsius", "degrees", [WriteTemperature];
    /// Its value `external` is a sensor that the panel may lack.
    SensorChoice = "sensor_choice", "sensor", [];
    /// The host's temperature stands in for the sensor's.
    IgnoresSensor = "ignores_sensor", "fixed_temperature", [];
    SkipsColour = "skips_colour", "no_colour", [];
    ReadsSecondRam = "reads_second_ram", "read_ram2", [];
    IsBusy = "is_busy", "busy", [Status];
    IsIdle = "is_idle", "busy_n", [Status];
    IsPowered = "is_powered", "powered_on", [Status];
    IsUnpowered = "is_unpowered", "powered_off", [Status];
    FirstGate = "first_gate", "gate", [GateStart, StartPosition];

    // SSD16xx
    LastGate = "last_gate", "mux", [GateScan];
    GatesBackward = "gates_backward", "tb", [GateScan];
    InterlacedGates = "interlaced_gates", "sm", [GateScan];
    SwappedGates = "swapped_gates", "gd", [GateScan];
    YFirst = "y_first", "am", [EntryMode];
    XRises = "x_rises", "x_increment", [EntryMode];
    YRises = "y_rises", "y_increment", [EntryMode];
    FirstX = "first_x", "start", [XWindow];
    LastX = "last_x", "end", [XWindow];
    FirstY = "first_y", "start", [YWindow];
    LastY = "last_y", "end", [YWindow];
    NextX = "next_x", "address", [XCounter];
    NextY = "next_y", "address", [YCounter];
    /// 0 reads RAM 1 as it is, 4 as zeros, and 8 inverted.
    FirstRamUse = "first_ram_use", "ram1", [RamOptions];
    SecondRamUse = "second_ram_use", "ram2", [RamOptions];
    /// The new picture is read as `new_constant`.
    NewIsConstant = "new_is_constant", "bypass_new", [RamOptions];
    NewConstant = "new_constant", "new_value", [RamOptions];
    NewIsInverted = "new_is_inverted", "invert_new", [RamOptions];
    OldIsConstant = "old_is_constant", "bypass_old", [RamOptions];
    OldConstant = "old_constant", "old_value", [RamOptions];
    OldIsInverted = "old_is_inverted", "invert_old", [RamOptions];
    /// RAM starts at source 8.
    SkipsSources = "skips_sources", "source_shift", [RamOptions];
    StartsClock = "starts_clock", "clock_on", [UpdateOptions];
    StartsSupplies = "starts_supplies", "analog_on", [UpdateOptions];
    ReadsSensor = "reads_sensor", "load_temperature", [UpdateOptions];
    LoadsOtp = "loads_otp", "load_waveform", [UpdateOptions];
    SecondMode = "second_mode", "mode2", [UpdateOptions];
    DrivesGlass = "drives_glass", "display", [UpdateOptions];
    StopsSupplies = "stops_supplies", "analog_off", [UpdateOptions];
    StopsClock = "stops_clock", "clock_off", [UpdateOptions];
    SwapsRams = "swaps_rams", "ping_pong", [DisplayOptions];
    FillBit = "fill_bit", "first_value", [FillRam1, FillRam2];
    FillHeight = "fill_height", "step_height", [FillRam1, FillRam2];
    FillWidth = "fill_width", "step_width", [FillRam1, FillRam2];

    // UC81xx
    /// A built-in resolution, whose values have names such as `128x296`.
    PresetSize = "preset_size", "res", [PanelSetting];
    HostLut = "host_lut", "lut_from_register", [PanelSetting];
    OtpLut = "otp_lut", "lut_from_otp", [PanelSetting];
    /// The RAMs hold the old and the new picture.
    TwoInks = "two_inks", "black_white", [PanelSetting];
    GatesForward = "gates_forward", "ud", [PanelSetting];
    SourcesForward = "sources_forward", "shl", [PanelSetting];
    BoosterOn = "booster_on", "shd_n", [PanelSetting];
    /// 0 is a software reset.
    KeepsRegisters = "keeps_registers", "rst_n", [PanelSetting];
    UndrivenVcom = "undriven_vcom", "vcom_floats", [PanelSetting];
    Polarity = "polarity", "ddx", [DataInterval];
    CopiesRam = "copies_ram", "n2ocp", [DataInterval];
    SourceCount = "source_count", "hres", [Resolution];
    GateCount = "gate_count", "vres", [Resolution];
    FirstSource = "first_source", "source", [StartPosition];
    TwoDataLines = "two_data_lines", "dual", [DualSpi];
    /// A5 powers on, refreshes and powers off, and A7 then sleeps.
    AutoSteps = "auto_steps", "code", [AutoSequence];
    WindowLeft = "window_left", "x_start", [PartialWindow];
    WindowRight = "window_right", "x_end", [PartialWindow];
    WindowTop = "window_top", "y_start", [PartialWindow];
    WindowBottom = "window_bottom", "y_end", [PartialWindow];
    /// It stands in for the commands `partial_in` and `partial_out`.
    WindowOn = "window_on", "enable", [PartialWindow];
    OwnLeft = "own_left", "x", [PartialRam1, PartialRam2, PartialRefresh];
    OwnTop = "own_top", "y", [PartialRam1, PartialRam2, PartialRefresh];
    OwnWidth = "own_width", "width", [PartialRam1, PartialRam2, PartialRefresh];
    OwnHeight = "own_height", "height", [PartialRam1, PartialRam2, PartialRefresh];
    SparesUnchanged = "spares_unchanged", "only_changes", [PartialRefresh];
}

impl FieldRole {
    /// The edges of a UC81xx's partial window.
    pub const PARTIAL_WINDOW: [Self; 4] =
        [Self::WindowLeft, Self::WindowRight, Self::WindowTop, Self::WindowBottom];
    /// The window of a command that has one of its own.
    pub const OWN_WINDOW: [Self; 4] =
        [Self::OwnLeft, Self::OwnTop, Self::OwnWidth, Self::OwnHeight];
    /// How an SSD16xx's update reads each of its RAMs.
    pub const RAM_OPTIONS: [[Self; 4]; 2] = [
        [Self::FirstRamUse, Self::NewIsConstant, Self::NewConstant, Self::NewIsInverted],
        [Self::SecondRamUse, Self::OldIsConstant, Self::OldConstant, Self::OldIsInverted],
    ];

    /// Whether a command of this role can have such a field.
    pub fn suits(self, command: Option<Role>) -> bool {
        self.commands().is_empty() || command.is_some_and(|role| self.commands().contains(&role))
    }
}

keywords! {
    /// What a row of a LUT drives.
    RowRole {
        Lut0 = "lut0",
        Lut1 = "lut1",
        Lut2 = "lut2",
        Lut3 = "lut3",
        WhiteToWhite = "white_to_white",
        BlackToWhite = "black_to_white",
        WhiteToBlack = "white_to_black",
        BlackToBlack = "black_to_black",
        White = "white",
        Black = "black",
        Colour = "colour",
        Border = "border",
        Vcom = "vcom",
        /// VCOM while the colour is driven.
        ColourVcom = "colour_vcom",
    }
}
