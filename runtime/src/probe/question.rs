//! One read of a probe, and what its answers mean.

/// A command to read, and the revision that each known answer stands for.
#[doc(hidden)]
#[derive(Clone, Copy, Debug)]
pub struct Question<T: 'static> {
    pub opcode: u8,
    /// Between the opcode and the answer.
    pub pause_micros: u32,
    pub length: u8,
    /// How each answer begins. `None` stands for any byte.
    pub answers: &'static [(&'static [Option<u8>], T)],
}

impl<T: Copy> Question<T> {
    pub(super) fn revision_for(&self, reply: &[u8]) -> Option<T> {
        let fits = |pattern: &[Option<u8>]| {
            let same = |(wanted, byte): (&Option<u8>, &u8)| wanted.is_none_or(|own| own == *byte);
            pattern.len() <= reply.len() && pattern.iter().zip(reply).all(same)
        };
        self.answers.iter().find(|(pattern, _)| fits(pattern)).map(|(_, revision)| *revision)
    }
}
