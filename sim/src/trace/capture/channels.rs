//! Which of an analyser's channels holds which signal.

use std::str::FromStr;

/// An error lists no more channels than this.
const MOST_LISTED: usize = 34;
/// What marks the panel's line, where another device has one of the same name.
const PANEL_WORDS: [&str; 8] =
    ["epd", "eink", "ink", "epaper", "paper", "display", "panel", "screen"];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Signal {
    Clock,
    Data,
    Dc,
    Select,
    Reset,
    Busy,
    SecondSelect,
}

impl Signal {
    const ALL: [Self; 7] = [
        Self::Clock,
        Self::Data,
        Self::Dc,
        Self::Select,
        Self::Reset,
        Self::Busy,
        Self::SecondSelect,
    ];

    /// The first is the one that messages use.
    fn names(self) -> &'static [&'static str] {
        match self {
            Self::Clock => &["clk", "sck", "scl", "sclk", "clock"],
            Self::Data => &["mosi", "sda", "din", "sdi", "copi", "data"],
            Self::Dc => &["dc", "dcx", "dnc"],
            Self::Select => &["cs", "ncs", "csn", "csb", "ss", "nss", "cs0", "cs1", "enable"],
            Self::Reset => &["rst", "res", "reset", "nrst", "rstn", "nreset"],
            Self::Busy => &["busy", "busyn", "nbusy"],
            Self::SecondSelect => &["cs2", "ncs2", "csb2", "ncs1", "cs1"],
        }
    }

    /// How well a channel's name, such as `EPD_D/C#`, suits this signal. Less is better.
    fn rank(self, channel: &str) -> Option<(bool, bool, bool)> {
        let channel = channel.to_lowercase().replace('/', "").replace("d_c", "dc");
        let words: Vec<&str> = channel.split(|c: char| !c.is_ascii_alphanumeric()).collect();
        let name = self.names().iter().find(|name| words.contains(name))?;
        // These also name other things, so any plainer name comes first.
        let is_vague = ["enable", "data", "cs1"].contains(name);
        let is_panels = words.iter().any(|word| PANEL_WORDS.contains(word));
        Some((is_vague, !is_panels, channel.trim_matches(['#', ' ']) != *name))
    }

    fn called(name: &str) -> Option<Self> {
        let name = name.to_lowercase().replace('/', "");
        Self::ALL.into_iter().find(|signal| signal.names().contains(&name.as_str()))
    }

    /// Its bit in [`Levels`].
    pub const fn bit(self) -> Levels {
        1 << self as u8
    }
}

/// A bit for each signal that is high.
pub type Levels = u8;

/// What the user says of the channels, as in `clk=D0,mosi=D1,dc=D2`.
#[derive(Clone, Debug, Default)]
pub struct Channels(Vec<(Signal, String)>);

impl FromStr for Channels {
    type Err = String;

    fn from_str(list: &str) -> Result<Self, String> {
        let mut given: Vec<(Signal, String)> = Vec::new();
        for pair in list.split(',').map(str::trim).filter(|pair| !pair.is_empty()) {
            // sigrok-cli writes the channel first.
            let entry = pair.split_once('=').and_then(|(left, right)| {
                [(left, right), (right, left)].into_iter().find_map(|(signal, channel)| {
                    Some((Signal::called(signal.trim())?, channel.trim().to_owned()))
                })
            });
            let (signal, channel) = entry.ok_or_else(|| {
                let signals = Signal::ALL.map(|signal| signal.names()[0]).join(", ");
                format!("`{pair}` is not SIGNAL=CHANNEL, as in clk=D0: the signals are {signals}")
            })?;
            if given.iter().any(|earlier| earlier.0 == signal) {
                return Err(format!("`{}` is given twice", signal.names()[0]));
            }
            given.push((signal, channel));
        }
        Ok(Self(given))
    }
}

impl Channels {
    /// The same for a panel with one chip select, where a channel such as `CS2` is another device's.
    pub fn with_one_select(mut self) -> Self {
        if self.0.iter().all(|given| given.0 != Signal::SecondSelect) {
            self.0.push((Signal::SecondSelect, "none".into()));
        }
        self
    }

    /// Finds the signals among a capture's channels. It must have a clock, data and D/C.
    pub fn find(&self, names: &[String]) -> Result<Probes, String> {
        let probes = self.find_any(names)?;
        probes.require(&[Signal::Clock, Signal::Data, Signal::Dc], names)?;
        Ok(probes)
    }

    pub(super) fn find_any(&self, names: &[String]) -> Result<Probes, String> {
        let mut probes = Probes::default();
        for (signal, channel) in self.0.iter().filter(|(_, channel)| channel != "none") {
            let index = position(names, channel).ok_or_else(|| {
                format!("the capture has no channel `{channel}`: it has {}", listed(names))
            })?;
            if probes.is_taken(index) {
                return Err(format!("channel `{channel}` is given for two signals"));
            }
            probes.found.push((*signal, index));
        }
        let is_given = |signal: &Signal| self.0.iter().any(|given| given.0 == *signal);
        for signal in Signal::ALL.into_iter().filter(|signal| !is_given(signal)) {
            let free = names.iter().enumerate().filter(|(index, _)| !probes.is_taken(*index));
            let mut ranked: Vec<_> =
                free.filter_map(|(index, name)| Some((signal.rank(name)?, index))).collect();
            ranked.sort_unstable();
            if let [(best, first), (next, second), ..] = ranked[..]
                && best == next
            {
                let (name, first, second) = (signal.names()[0], &names[first], &names[second]);
                probes.notes.push(format!(
                    "Both {} and {} could be `{name}`, and the first is used. --channels chooses.",
                    quote(first),
                    quote(second)
                ));
            }
            probes.found.extend(ranked.first().map(|(_, index)| (signal, *index)));
        }
        Ok(probes)
    }
}

/// A channel by its name, or by its number.
fn position(names: &[String], channel: &str) -> Option<usize> {
    let plain = |name: &str| name.to_lowercase().replace([' ', '_'], "");
    let number = |name: &str| {
        let name = plain(name);
        let digits = ["channel", "ch", "d"].iter().find_map(|stem| name.strip_prefix(stem));
        digits.unwrap_or(&name).parse::<usize>().ok()
    };
    names.iter().position(|name| !name.is_empty() && plain(name) == plain(channel)).or_else(|| {
        let wanted = number(channel)?;
        let numbered = names.iter().position(|name| number(name) == Some(wanted));
        let is_named = |name: &String| !name.is_empty() && number(name).is_none();
        numbered.or(names.get(wanted).is_some_and(is_named).then_some(wanted))
    })
}

fn listed(names: &[String]) -> String {
    let mut names = names.iter().filter(|name| !name.is_empty());
    let shown: Vec<String> = names.by_ref().take(MOST_LISTED).map(|name| quote(name)).collect();
    match names.count() {
        _ if shown.is_empty() => "none".into(),
        0 => shown.join(", "),
        more => format!("{} and {more} more", shown.join(", ")),
    }
}

pub fn quote(text: &str) -> String {
    format!("`{}`", text.chars().take(24).collect::<String>().escape_debug())
}

/// The channel of each signal that a capture has.
#[derive(Default)]
pub struct Probes {
    found: Vec<(Signal, usize)>,
    pub(super) notes: Vec<String>,
}

impl Probes {
    /// Each signal's bit in [`Levels`], and the index of its channel.
    pub fn bits(&self) -> impl Iterator<Item = (Levels, usize)> {
        self.found.iter().map(|(signal, index)| (signal.bit(), *index))
    }

    pub(super) fn index(&self, signal: Signal) -> Option<usize> {
        self.found.iter().find(|found| found.0 == signal).map(|found| found.1)
    }

    pub(super) fn add(&mut self, signal: Signal, index: usize) {
        self.found.push((signal, index));
    }

    fn is_taken(&self, index: usize) -> bool {
        self.found.iter().any(|found| found.1 == index)
    }

    pub(super) fn require(&self, signals: &[Signal], names: &[String]) -> Result<(), String> {
        if signals.iter().all(|signal| self.index(*signal).is_some()) {
            return Ok(());
        }
        Err(format!(
            "a capture needs channels named CLK, MOSI and DC, and may have CS, RST and BUSY; this has {}: \
             say which is which, as in --channels clk=0,mosi=1,dc=2,cs=3,rst=4,busy=5",
            listed(names)
        ))
    }
}
