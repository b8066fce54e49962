//! The quick searches of a frame find what a look at every pixel does.

use inkspec::__v1::Format;
use inkspec_runtime::__private::Area;

/// Small and large, in every packing, with rows that end anywhere in a word.
fn random_format(random: &mut fastrand::Rng) -> Format {
    let (planes, bits) = random.choice([(1, 1), (2, 1), (1, 2), (1, 4)]).unwrap();
    let (columns, height) = (8 * random.u16(1..60), random.choice([1, 7, 150]).unwrap());
    let white = random.u8(..1 << (planes * bits));
    let (width, indent, flip_x, flip_y) = (columns, 0, false, false);
    Format { width, height, columns, indent, flip_x, flip_y, planes, bits, white }
}

/// A white frame with a few other pixels, often at its edges, and where those are.
fn speckled(format: &Format, random: &mut fastrand::Rng) -> (Vec<u8>, Vec<(usize, usize)>) {
    let plane = |plane| vec![format.pattern(plane, format.white); format.plane_bytes()];
    let mut bytes: Vec<u8> = (0..format.planes).flat_map(plane).collect();
    let mut places = Vec::new();
    for _ in 0..random.u8(..4) {
        let place = [format.columns, format.height].map(usize::from).map(|side| {
            let anywhere = random.usize(..side);
            random.choice([0, side - 1, anywhere, anywhere]).unwrap()
        });
        let value = random.u8(..1 << (format.planes * format.bits));
        format.put(&mut bytes, format.plane_bytes(), place.into(), value);
        places.push(place.into());
    }
    (bytes, places)
}

fn bytes_around(format: &Format, places: Vec<(usize, usize)>) -> Option<Area> {
    let (columns, rows): (Vec<usize>, Vec<usize>) = places.into_iter().unzip();
    let within = usize::from(8 / format.bits) - 1;
    let (left, right) = (columns.iter().min()? & !within, columns.iter().max()? | within);
    Some(Area { left, right, top: *rows.iter().min()?, bottom: *rows.iter().max()? })
}

#[test]
fn the_difference_covers_just_the_bytes_that_differ() {
    for seed in 0..400 {
        let mut random = fastrand::Rng::with_seed(seed);
        let format = random_format(&mut random);
        let [(old, in_old), (new, in_new)] = [(); 2].map(|()| speckled(&format, &mut random));
        let value = |bytes: &[u8], place| match bytes {
            [] => format.white,
            _ => format.get(place, |index| bytes[index]),
        };
        // A frame that nothing has drawn on has no bytes.
        for (old, new) in [(&old[..], &new[..]), (&old, &old), (&[], &new), (&old, &[])] {
            let mut places = [in_old.clone(), in_new.clone()].concat();
            places.retain(|place| value(old, *place) != value(new, *place));
            assert_eq!(format.difference(old, new), bytes_around(&format, places), "seed {seed}");
        }
    }
}

#[test]
fn an_ink_is_found_only_within_the_columns_that_are_searched() {
    for seed in 0..1_000 {
        let mut random = fastrand::Rng::with_seed(seed);
        let format = Format { height: 2, ..random_format(&mut random) };
        let (bytes, mut places) = speckled(&format, &mut random);
        let all = (1_u32 << (1 << (format.planes * format.bits))) - 1;
        let values = random.u16(..) & all as u16 & !(1 << format.white);
        let (left, right) = (random.usize(..4), usize::from(format.columns) - random.usize(1..5));
        let mut found = None;
        for row in 0..2 {
            let planes = format.rows_from(&bytes, format.plane_bytes(), row);
            format.find_values(&mut found, (row, planes), (left, right), values);
        }
        let is_sought = |place| values >> format.get(place, |index| bytes[index]) & 1 != 0;
        places.retain(|place| (left..=right).contains(&place.0) && is_sought(*place));
        assert_eq!(found, bytes_around(&format, places), "seed {seed}");
    }
}
