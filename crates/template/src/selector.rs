//! The selectors of `data-part`.

use std::hash::{Hash, Hasher};

use crate::{Declaration, Vocabulary, declaration::all_children, diagnostic::suggest_one_of};

const MOST_NAMES: usize = 32;

#[derive(Clone, Copy, Debug)]
pub(crate) enum Test {
    Any,
    Tag(&'static Declaration),
    Role(&'static str),
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Step {
    pub test: Test,
    /// Follows a `>`.
    pub direct: bool,
}

#[derive(Debug)]
pub(crate) struct Selector(pub Vec<Step>);

/// A component on the way from the page to a part.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Link {
    pub declaration: &'static Declaration,
    pub roles: &'static [&'static str],
}

impl PartialEq for Link {
    fn eq(&self, other: &Self) -> bool {
        (self.declaration.tag, self.roles) == (other.declaration.tag, other.roles)
    }
}

impl Eq for Link {}

impl Hash for Link {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (self.declaration.tag, self.roles).hash(state);
    }
}

pub(crate) struct SelectorError {
    /// The text at fault.
    pub word: String,
    pub message: String,
    pub hint: String,
}

/// Reads a list of selectors.
pub(crate) fn parse(text: &str, vocabulary: Vocabulary) -> Result<Vec<Selector>, SelectorError> {
    if text
        .split(|letter: char| letter.is_whitespace() || ",>".contains(letter))
        .filter(|name| !name.is_empty())
        .count()
        > MOST_NAMES
    {
        return Err(SelectorError {
            word: String::new(),
            message: format!("data-part may hold at most {MOST_NAMES} names"),
            hint: "a shorter selector, or `*`, will reach the same components".into(),
        });
    }
    text.split(',')
        .map(|one| parse_one(one, vocabulary))
        .collect()
}

fn parse_one(text: &str, vocabulary: Vocabulary) -> Result<Selector, SelectorError> {
    let mut steps = Vec::new();
    for (index, group) in text.split('>').enumerate() {
        if group.trim().is_empty() {
            return Err(SelectorError {
                word: text.trim().to_owned(),
                message: "a name is missing from this selector".into(),
                hint: "write names on both sides of `>` and `,`, as in `attendee > person-card`"
                    .into(),
            });
        }
        for (place, word) in group.split_whitespace().enumerate() {
            steps.push(Step {
                test: test_for(word, vocabulary)?,
                direct: index > 0 && place == 0,
            });
        }
    }
    Ok(Selector(steps))
}

fn test_for(word: &str, vocabulary: Vocabulary) -> Result<Test, SelectorError> {
    let name = word.to_ascii_lowercase();
    let roles = || {
        all_children(vocabulary)
            .flat_map(|child| child.roles)
            .copied()
    };
    let tag = vocabulary
        .iter()
        .find(|known| known.tag == name || known.short_name() == name);
    match (tag, roles().find(|role| *role == name)) {
        _ if name == "*" => Ok(Test::Any),
        (Some(declaration), _) => Ok(Test::Tag(declaration)),
        (_, Some(role)) => Ok(Test::Role(role)),
        _ => {
            let bare = name.strip_prefix("mgt-").unwrap_or(&name);
            Err(SelectorError {
                word: word.to_owned(),
                message: format!(
                    "`{word}` is no component or role, so this selector can match nothing"
                ),
                hint: suggest_one_of(
                    bare,
                    vocabulary
                        .iter()
                        .map(|known| known.short_name())
                        .chain(roles()),
                ),
            })
        }
    }
}

impl Test {
    pub fn accepts(self, link: Link) -> bool {
        match self {
            Self::Any => true,
            Self::Tag(declaration) => declaration.tag == link.declaration.tag,
            Self::Role(role) => link.roles.contains(&role),
        }
    }
}

impl Selector {
    /// More steps win, then roles over tags over `*`.
    pub fn specificity(&self) -> [usize; 3] {
        let count = |kind: fn(&Test) -> bool| self.0.iter().filter(|step| kind(&step.test)).count();
        [
            self.0.len(),
            count(|test| matches!(test, Test::Role(_))),
            count(|test| matches!(test, Test::Tag(_))),
        ]
    }

    pub fn is_only_star(&self) -> bool {
        matches!(
            self.0[..],
            [Step {
                test: Test::Any,
                ..
            }]
        )
    }

    /// Whether the steps fit `path`, with the last on its end. The path is at most 32 long.
    pub fn matches(&self, path: &[Link]) -> bool {
        if self.0.len() > path.len() {
            return false;
        }
        // Bit N says that the steps so far can end on link N.
        let mut ends = 0_u32;
        for (number, step) in self.0.iter().enumerate() {
            let before = std::mem::take(&mut ends);
            let ended_on =
                |index: Option<usize>| index.is_some_and(|index| before & (1 << index) != 0);
            for (index, _) in path
                .iter()
                .enumerate()
                .filter(|(_, link)| step.test.accepts(**link))
            {
                let follows = if number == 0 {
                    true
                } else if step.direct {
                    // An attendee is the agenda's child, though a list of people stands between.
                    let through_list = matches!(step.test, Test::Role(_))
                        && index > 0
                        && path[index - 1].declaration.passes_roles;
                    ended_on(index.checked_sub(1))
                        || (through_list && ended_on(index.checked_sub(2)))
                } else {
                    before & ((1 << index) - 1) != 0
                };
                ends |= u32::from(follows) << index;
            }
        }
        ends & (1 << (path.len() - 1)) != 0
    }
}
