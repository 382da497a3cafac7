//! `--where`: conditions on a graph's value, order and size.

use std::cmp::Ordering::{self, Equal, Greater, Less};
use std::str::FromStr;

use super::value::Value;
use crate::cli::input::Input;
use crate::graph::Cost;

const COMPARISONS: [(&str, &[Ordering]); 7] = [
    ("=", &[Equal]),
    ("==", &[Equal]),
    ("!=", &[Less, Greater]),
    ("<", &[Less]),
    ("<=", &[Less, Equal]),
    (">", &[Greater]),
    (">=", &[Greater, Equal]),
];

#[derive(Clone, Copy, strum::EnumString)]
enum Quantity {
    #[strum(serialize = "z", serialize = "value")]
    Value,
    #[strum(serialize = "n", serialize = "vertices")]
    Order,
    #[strum(serialize = "m", serialize = "edges")]
    Size,
}

#[derive(Clone)]
pub struct Condition {
    quantity: Quantity,
    accepted: &'static [Ordering],
    number: Cost,
}

impl FromStr for Condition {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        const HINT: &str = "give z, n or m, then one of = != < <= > >=, then a number, \
                            and quote it all for the shell: 'z>=5'";
        let text = text.to_lowercase().replace(' ', "");
        let (name, rest) = text.split_at(text.find(['=', '!', '<', '>']).ok_or(HINT)?);
        let (sign, number) = rest.split_at(rest.find(|c: char| c.is_ascii_digit()).ok_or(HINT)?);
        let quantity = name.parse().map_err(|_| HINT)?;
        let (_, accepted) = COMPARISONS.iter().find(|(known, _)| *known == sign).ok_or(HINT)?;
        Ok(Self { quantity, accepted, number: number.parse().map_err(|_| HINT)? })
    }
}

impl Condition {
    fn holds(&self, input: &Input, value: Cost) -> bool {
        let quantity = match self.quantity {
            Quantity::Value => value,
            Quantity::Order => Cost::from(input.graph.order() as u64),
            Quantity::Size => Cost::from(input.size() as u64),
        };
        self.accepted.contains(&quantity.cmp(&self.number))
    }
}

/// Whether all the conditions hold, or `None` if that depends on where the value lies between its
/// bounds, as a multiple of `unit`. An infeasible problem has no value, and so meets no condition on it.
pub fn decide(conditions: &[Condition], input: &Input, value: Value, unit: Cost) -> Option<bool> {
    let hold = |value| conditions.iter().all(|condition| condition.holds(input, value));
    match value {
        Value::Proved(value) => Some(hold(value)),
        Value::Between(lower, upper) => {
            // The verdict can change only at a condition's number.
            let near = conditions.iter().map(|condition| condition.number.in_units(unit));
            let near = near
                .flat_map(|count| [count, count.saturating_add(1)])
                .map(|count| unit.times(count));
            let mut tried = near.chain([lower]).filter(|value| (lower..upper).contains(value));
            Some(hold(upper)).filter(|&verdict| tried.all(|value| hold(value) == verdict))
        }
        Value::Infeasible => Some(
            hold(Cost::from(0))
                && !conditions.iter().any(|c| matches!(c.quantity, Quantity::Value)),
        ),
    }
}
