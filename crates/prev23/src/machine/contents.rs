//! The scalars inside a variable or a block, as rows of the diagram.

use semlab_base::words;

use crate::check::Checked;
use crate::types::{Type, TypeId, WORD};

/// A larger array or record shows its start, its end and the place last used.
const MOST_SCALARS: u64 = 10;
const LONGEST_PATH: usize = 30;

pub struct Scalar {
    /// From the start of the whole.
    pub offset: u64,
    /// Such as `[2].next`.
    pub path: String,
    pub ty: TypeId,
}

/// In order. `focus` is the offset to keep in sight, if it lies inside.
pub fn shown_scalars(checked: &Checked, ty: TypeId, focus: u64) -> Vec<Scalar> {
    let count = checked.types.size(ty) / WORD;
    let mut words: Vec<u64> = if count <= MOST_SCALARS {
        (0..count).collect()
    } else {
        let near = focus / WORD;
        let around = [near.saturating_sub(1), near, near + 1].into_iter().filter(|_| near < count);
        (0..5).chain(around).chain([count - 1]).filter(|word| *word < count).collect()
    };
    words.sort_unstable();
    words.dedup();
    words.into_iter().map(|word| scalar_at(checked, ty, word * WORD)).collect()
}

fn scalar_at(checked: &Checked, mut ty: TypeId, offset: u64) -> Scalar {
    let mut path = String::new();
    let mut rest = offset;
    loop {
        match checked.types.structure(ty) {
            Type::Array { element, .. } => {
                let size = checked.types.size(*element).max(WORD);
                path += &format!("[{}]", rest / size);
                (ty, rest) = (*element, rest % size);
            }
            Type::Record(components) => {
                let component =
                    components[components.partition_point(|component| component.offset <= rest) - 1];
                path += &format!(".{}", checked.program.declared_name(component.declaration));
                (ty, rest) = (component.ty, rest - component.offset);
            }
            _ => return Scalar { offset, path: words::shortened(&path, LONGEST_PATH), ty },
        }
    }
}
