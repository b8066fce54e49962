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

const REQUIRED: bool = true;
const OPTIONAL: bool = false;

/// Declares each field role: its word, its usual name, and the roles of the commands that have it.
macro_rules! field_roles {
    ($($(#[$doc:meta])* $variant:ident = $word:literal, $usual:literal, $need:ident in [$($role:ident),*];)*) => {
        keywords! {
            /// What the checker and the simulator know a field as.
            FieldRole { $($(#[$doc])* $variant = $word,)* }
        }

        impl FieldRole {
            /// The name that gives a field this role, in a file that declares none.
            pub fn usual_name(self) -> &'static str {
                match self { $(Self::$variant => $usual,)* }
            }

            /// Whether every command that can have such a field must.
            pub fn is_required(self) -> bool {
                match self { $(Self::$variant => $need,)* }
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
    SleepDepth = "sleep_depth", "mode", OPTIONAL in [DeepSleep];
    /// A bit for each chip that listens, or 0 for both.
    Listeners = "listeners", "chips", REQUIRED in [ChipSelect];
    BlackLevel = "black_level", "vsh1", OPTIONAL in [SourceVoltage];
    WhiteLevel = "white_level", "vsl", OPTIONAL in [SourceVoltage];
    ColourLevel = "colour_level", "vsh2", OPTIONAL in [SourceVoltage];
    OwnSourceSupply = "own_source_supply", "internal_source", OPTIONAL in [SourceVoltage];
    OwnGateSupply = "own_gate_supply", "internal_gate", OPTIONAL in [SourceVoltage];
    OwnColourSupply = "own_colour_supply", "internal_colour", OPTIONAL in [SourceVoltage];
    NoVcomSupply = "no_vcom_supply", "vcom_floats", OPTIONAL in [SourceVoltage];
    Celsius = "celsius", "degrees", OPTIONAL in [WriteTemperature];
    /// Its value `external` is a sensor that the panel may lack.
    SensorChoice = "sensor_choice", "sensor", OPTIONAL in [];
    /// The host's temperature stands in for the sensor's.
    IgnoresSensor = "ignores_sensor", "fixed_temperature", OPTIONAL in [];
    SkipsColour = "skips_colour", "no_colour", OPTIONAL in [];
    ReadsSecondRam = "reads_second_ram", "read_ram2", OPTIONAL in [];
    IsBusy = "is_busy", "busy", OPTIONAL in [Status];
    IsIdle = "is_idle", "busy_n", OPTIONAL in [Status];
    IsPowered = "is_powered", "powered_on", OPTIONAL in [Status];
    IsUnpowered = "is_unpowered", "powered_off", OPTIONAL in [Status];
    FirstSource = "first_source", "source", REQUIRED in [StartPosition];
    FirstGate = "first_gate", "gate", REQUIRED in [GateStart, StartPosition];

    // SSD16xx
    LastGate = "last_gate", "mux", REQUIRED in [GateScan];
    GatesBackward = "gates_backward", "tb", OPTIONAL in [GateScan];
    InterlacedGates = "interlaced_gates", "sm", OPTIONAL in [GateScan];
    SwappedGates = "swapped_gates", "gd", OPTIONAL in [GateScan];
    YFirst = "y_first", "am", REQUIRED in [EntryMode];
    YRises = "y_rises", "y_increment", REQUIRED in [EntryMode];
    XRises = "x_rises", "x_increment", REQUIRED in [EntryMode];
    FirstX = "first_x", "start", REQUIRED in [XWindow];
    LastX = "last_x", "end", REQUIRED in [XWindow];
    FirstY = "first_y", "start", REQUIRED in [YWindow];
    LastY = "last_y", "end", REQUIRED in [YWindow];
    NextX = "next_x", "address", REQUIRED in [XCounter];
    NextY = "next_y", "address", REQUIRED in [YCounter];
    /// 0 reads RAM 1 as it is, 4 as zeros, and 8 inverted.
    FirstRamUse = "first_ram_use", "ram1", OPTIONAL in [RamOptions];
    SecondRamUse = "second_ram_use", "ram2", OPTIONAL in [RamOptions];
    /// The new picture is read as `new_constant`.
    NewIsConstant = "new_is_constant", "bypass_new", OPTIONAL in [RamOptions];
    NewConstant = "new_constant", "new_value", OPTIONAL in [RamOptions];
    NewIsInverted = "new_is_inverted", "invert_new", OPTIONAL in [RamOptions];
    OldIsConstant = "old_is_constant", "bypass_old", OPTIONAL in [RamOptions];
    OldConstant = "old_constant", "old_value", OPTIONAL in [RamOptions];
    OldIsInverted = "old_is_inverted", "invert_old", OPTIONAL in [RamOptions];
    /// RAM starts at source 8.
    SkipsSources = "skips_sources", "source_shift", OPTIONAL in [RamOptions];
    StartsClock = "starts_clock", "clock_on", REQUIRED in [UpdateOptions];
    StartsSupplies = "starts_supplies", "analog_on", REQUIRED in [UpdateOptions];
    ReadsSensor = "reads_sensor", "load_temperature", REQUIRED in [UpdateOptions];
    LoadsOtp = "loads_otp", "load_waveform", REQUIRED in [UpdateOptions];
    SecondMode = "second_mode", "mode2", OPTIONAL in [UpdateOptions];
    DrivesGlass = "drives_glass", "display", REQUIRED in [UpdateOptions];
    StopsSupplies = "stops_supplies", "analog_off", REQUIRED in [UpdateOptions];
    StopsClock = "stops_clock", "clock_off", REQUIRED in [UpdateOptions];
    SwapsRams = "swaps_rams", "ping_pong", OPTIONAL in [DisplayOptions];
    FillBit = "fill_bit", "first_value", REQUIRED in [FillRam1, FillRam2];
    FillHeight = "fill_height", "step_height", REQUIRED in [FillRam1, FillRam2];
    FillWidth = "fill_width", "step_width", REQUIRED in [FillRam1, FillRam2];

    // UC81xx
    /// A built-in resolution, whose values have names such as `128x296`.
    PresetSize = "preset_size", "res", OPTIONAL in [PanelSetting];
    HostLut = "host_lut", "lut_from_register", OPTIONAL in [PanelSetting];
    OtpLut = "otp_lut", "lut_from_otp", OPTIONAL in [PanelSetting];
    /// The RAMs hold the old and the new picture.
    TwoInks = "two_inks", "black_white", OPTIONAL in [PanelSetting];
    GatesForward = "gates_forward", "ud", OPTIONAL in [PanelSetting];
    SourcesForward = "sources_forward", "shl", OPTIONAL in [PanelSetting];
    BoosterOn = "booster_on", "shd_n", OPTIONAL in [PanelSetting];
    /// 0 is a software reset.
    KeepsRegisters = "keeps_registers", "rst_n", OPTIONAL in [PanelSetting];
    UndrivenVcom = "undriven_vcom", "vcom_floats", OPTIONAL in [PanelSetting];
    Polarity = "polarity", "ddx", OPTIONAL in [DataInterval];
    CopiesRam = "copies_ram", "n2ocp", OPTIONAL in [DataInterval];
    SourceCount = "source_count", "hres", REQUIRED in [Resolution];
    GateCount = "gate_count", "vres", REQUIRED in [Resolution];
    TwoDataLines = "two_data_lines", "dual", REQUIRED in [DualSpi];
    /// A5 powers on, refreshes and powers off, and A7 then sleeps.
    AutoSteps = "auto_steps", "code", REQUIRED in [AutoSequence];
    WindowLeft = "window_left", "x_start", REQUIRED in [PartialWindow];
    WindowRight = "window_right", "x_end", REQUIRED in [PartialWindow];
    WindowTop = "window_top", "y_start", REQUIRED in [PartialWindow];
    WindowBottom = "window_bottom", "y_end", REQUIRED in [PartialWindow];
    /// It stands in for the commands `partial_in` and `partial_out`.
    WindowOn = "window_on", "enable", OPTIONAL in [PartialWindow];
    OwnLeft = "own_left", "x", REQUIRED in [PartialRam1, PartialRam2, PartialRefresh];
    OwnTop = "own_top", "y", REQUIRED in [PartialRam1, PartialRam2, PartialRefresh];
    OwnWidth = "own_width", "width", REQUIRED in [PartialRam1, PartialRam2, PartialRefresh];
    OwnHeight = "own_height", "height", REQUIRED in [PartialRam1, PartialRam2, PartialRefresh];
    SparesUnchanged = "spares_unchanged", "only_changes", OPTIONAL in [PartialRefresh];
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
