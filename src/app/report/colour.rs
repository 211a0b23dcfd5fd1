//! Colours that the terminal and SVG files share.

use std::fmt;

/// One of xterm's fixed colours, from 16 to 255. No terminal theme changes them.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Colour(pub u8);

impl Colour {
    // Mid-tones, which show on light and on dark backgrounds.
    pub const BLUE: Self = Self(32);
    pub const ORANGE: Self = Self(166);
    pub const GREEN: Self = Self(34);
    pub const PURPLE: Self = Self(133);
    pub const GOLD: Self = Self(136);
    pub const TEAL: Self = Self(37);
    pub const GREY: Self = Self(244);
    pub const RED: Self = Self(197);

    /// The ordered scale of heat maps: blues, from light to dark.
    pub const HEAT: [Self; 8] =
        [Self(195), Self(153), Self(117), Self(75), Self(33), Self(26), Self(25), Self(18)];

    /// The colour that lies at `share`, from 0 to 1, of the way along [`Self::HEAT`].
    pub fn heat(share: f64) -> Self {
        let last = Self::HEAT.len() - 1;
        Self::HEAT[((share * last as f64).round() as usize).min(last)]
    }

    /// Whether text on this colour should be white.
    pub fn is_dark(self) -> bool {
        self.luma() < 128.0
    }

    /// Brightness from 0 to 255, with the weights of ITU-R BT.601.
    fn luma(self) -> f64 {
        let [red, green, blue] = self.rgb().map(f64::from);
        0.299 * red + 0.587 * green + 0.114 * blue
    }

    /// xterm has a 6 × 6 × 6 cube of colours, and then 24 greys.
    fn rgb(self) -> [u8; 3] {
        const LEVELS: [u8; 6] = [0, 95, 135, 175, 215, 255];
        match self.0.saturating_sub(16) {
            cube @ ..216 => [36, 6, 1].map(|stride| LEVELS[usize::from(cube / stride % 6)]),
            grey => [8 + 10 * (grey - 216); 3],
        }
    }
}

/// As `#rrggbb`.
impl fmt::Display for Colour {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [red, green, blue] = self.rgb();
        write!(f, "#{red:02x}{green:02x}{blue:02x}")
    }
}

#[test]
fn colours_are_xterms_and_the_heat_scale_only_darkens() {
    let names = [Colour::ORANGE, Colour::GREY].map(|colour| colour.to_string());
    assert_eq!(names, ["#d75f00", "#808080"]);
    assert!(Colour::HEAT.is_sorted_by(|a, b| a.luma() > b.luma() + 4.0));
}
