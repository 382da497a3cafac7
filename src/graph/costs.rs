//! What choosing each vertex costs, in exact decimal numbers.

use std::cmp::Ordering;
use std::fmt;
use std::str::FromStr;
use std::sync::Arc;

use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::{Graph, Vertex};
use crate::error::Error;

/// Any `u64` times ten to this power fits in a `u128`.
const MOST_DECIMALS: u32 = 19;
/// The engines add costs and subtract bounds, in signed words.
const MOST_TOTAL: u128 = isize::MAX as u128 / 2;

/// An exact decimal number of 0 or more.
///
/// ```
/// use zeroforce::Cost;
///
/// assert_eq!("2.50".parse::<Cost>()?.to_string(), "2.5");
/// assert!(Cost::from(3) > "2.99".parse()?);
/// # Ok::<(), zeroforce::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Cost {
    /// It ends in no 0, unless there are no decimals.
    digits: u64,
    decimals: u32,
}

impl Cost {
    pub(crate) const ONE: Self = Self { digits: 1, decimals: 0 };

    fn new(mut digits: u64, mut decimals: u32) -> Self {
        while decimals > 0 && digits.is_multiple_of(10) {
            (digits, decimals) = (digits / 10, decimals - 1);
        }
        Self { digits, decimals }
    }

    /// `count` times a unit, which is no more than the total of its costs.
    pub(crate) fn times(self, count: usize) -> Self {
        Self::new(self.digits.saturating_mul(count as u64), self.decimals)
    }

    /// How many whole `unit`s fit in this.
    pub fn in_units(self, unit: Self) -> usize {
        let decimals = self.decimals.max(unit.decimals);
        let count = self.digits_with(decimals).checked_div(unit.digits_with(decimals));
        count.and_then(|count| count.try_into().ok()).unwrap_or(usize::MAX)
    }

    pub(crate) fn as_whole(self) -> Option<u64> {
        (self.decimals == 0).then_some(self.digits)
    }

    fn digits_with(self, decimals: u32) -> u128 {
        u128::from(self.digits) * 10_u128.pow(decimals - self.decimals)
    }
}

impl From<u64> for Cost {
    fn from(whole: u64) -> Self {
        Self { digits: whole, decimals: 0 }
    }
}

impl Ord for Cost {
    fn cmp(&self, other: &Self) -> Ordering {
        let decimals = self.decimals.max(other.decimals);
        self.digits_with(decimals).cmp(&other.digits_with(decimals))
    }
}

impl PartialOrd for Cost {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl FromStr for Cost {
    type Err = Error;

    /// Reads such numbers as `12`, `0.5` and `1.2E+4`.
    fn from_str(text: &str) -> Result<Self, Error> {
        let refusal = |why: &str| Error::Invalid(format!("the cost `{text}` {why}"));
        let unsigned = text.strip_prefix(['+', '-']).unwrap_or(text);
        let (number, exponent) = unsigned.split_once(['e', 'E']).unwrap_or((unsigned, "0"));
        let (whole, fraction) = number.split_once('.').unwrap_or((number, ""));
        let all = [whole, fraction].concat();
        let is_number = !all.is_empty() && all.bytes().all(|byte| byte.is_ascii_digit());
        let Some(exponent) = exponent.parse::<i32>().ok().filter(|_| is_number) else {
            return Err(refusal("is not a number"));
        };

        let significant = all.trim_end_matches('0');
        if significant.is_empty() {
            return Ok(Self::from(0));
        } else if text.starts_with('-') {
            return Err(refusal("is negative"));
        }

        let power = i64::from(exponent) + whole.len() as i64 - significant.len() as i64;
        let exact = || {
            let factor = 10_u64.checked_pow(power.max(0).try_into().ok()?)?;
            let decimals = (-power).max(0).try_into().ok().filter(|&d| d <= MOST_DECIMALS)?;
            Some(Self { digits: significant.parse::<u64>().ok()?.checked_mul(factor)?, decimals })
        };
        exact().ok_or_else(|| refusal("has too many digits"))
    }
}

impl fmt::Display for Cost {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let decimals = self.decimals as usize;
        let mut text = format!("{:0width$}", self.digits, width = decimals + 1);
        if decimals > 0 {
            text.insert(text.len() - decimals, '.');
        }
        formatter.pad(&text)
    }
}

/// A cost for each vertex. With serde it is a list of strings, which no reader rounds.
///
/// A solve counts in the largest [unit](Self::unit) of which each cost is a whole multiple.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Costs {
    unit: Cost,
    units: Arc<[usize]>,
    total: usize,
}

impl Costs {
    /// The costs of the vertices, in order.
    ///
    /// # Errors
    /// [`Error::Invalid`] if their sum has too many digits to be exact, which takes more than 18.
    pub fn new(costs: impl IntoIterator<Item = Cost>) -> Result<Self, Error> {
        let costs: Vec<Cost> = costs.into_iter().collect();
        let decimals = costs.iter().map(|cost| cost.decimals).max().unwrap_or(0);
        let digits = || costs.iter().map(|cost| cost.digits_with(decimals));
        if digits().fold(0, u128::saturating_add) > MOST_TOTAL {
            return Err(Error::Invalid(
                "the sum of the costs has more than 18 digits; round them to fewer".into(),
            ));
        }

        let unit = digits().fold(0, greatest_common_divisor).max(1);
        let units = digits().map(|digits| (digits / unit) as usize).collect();
        Ok(Self::of_units(Cost::new(unit as u64, decimals), units))
    }

    /// The least that is `given` for each vertex, or else `other`. Without that, only a vertex that
    /// cannot be chosen may lack a cost.
    #[doc(hidden)]
    pub fn of_some(
        graph: &Graph,
        given: impl IntoIterator<Item = (Vertex, Cost)>,
        other: Option<Cost>,
        excluded: &[Vertex],
    ) -> Result<Self, Error> {
        let mut costs = vec![None::<Cost>; graph.order()];
        for (v, cost) in given {
            costs[v] = Some(costs[v].map_or(cost, |own| own.min(cost)));
        }
        let is_barred = graph.membership(&[excluded, graph.star_points()].concat());
        let mut lacking =
            graph.vertices().filter(|&v| costs[v].or(other).is_none() && !is_barred[v]);
        if let Some(first) = lacking.next() {
            let more = Some(lacking.count()).filter(|&more| more > 0);
            return Err(Error::Invalid(format!(
                "there is no cost for `{}`{} (give the others one with --other-cost, or exclude them)",
                graph.label(first),
                more.map(|more| format!(" and {more} more")).unwrap_or_default()
            )));
        }
        Self::new(costs.into_iter().map(|cost| cost.or(other).unwrap_or(0.into())))
    }

    /// Costs whose unit is 1, even if they have a common divisor.
    pub(crate) fn whole(units: Vec<usize>) -> Self {
        Self::of_units(Cost::ONE, units.into())
    }

    fn of_units(unit: Cost, units: Arc<[usize]>) -> Self {
        Self { unit, total: units.iter().sum(), units }
    }

    /// What the bounds of a solve count.
    pub fn unit(&self) -> Cost {
        self.unit
    }

    /// The cost of each vertex, in order.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = Cost> + '_ {
        self.units.iter().map(|&units| self.unit.times(units))
    }

    /// Each cost, in units.
    pub(crate) fn units(&self) -> &Arc<[usize]> {
        &self.units
    }

    /// The cost of all the vertices, in units.
    pub(crate) fn total(&self) -> usize {
        self.total
    }

    /// The costs of these vertices, in the same unit.
    pub(crate) fn of(&self, kept: &[Vertex]) -> Self {
        Self::of_units(self.unit, kept.iter().map(|&v| self.units[v]).collect())
    }
}

fn greatest_common_divisor(a: u128, b: u128) -> u128 {
    if b == 0 { a } else { greatest_common_divisor(b, a % b) }
}

impl Serialize for Costs {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.iter().map(|cost| cost.to_string()))
    }
}

impl<'de> Deserialize<'de> for Costs {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let texts = Vec::<String>::deserialize(deserializer)?;
        let costs: Result<Vec<Cost>, Error> = texts.iter().map(|text| text.parse()).collect();
        costs.and_then(Self::new).map_err(serde::de::Error::custom)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_cost_is_read_exactly_or_refused() {
        let read = |text: &str| text.parse::<Cost>().map(|cost| cost.to_string());
        for (text, shown) in [
            ("12", "12"),
            ("1200", "1200"),
            ("007.500", "7.5"),
            (".05", "0.05"),
            ("5.", "5"),
            ("+1.2E+4", "12000"),
            ("125e-5", "0.00125"),
            ("-0.0", "0"),
            ("0.333333333333333", "0.333333333333333"),
        ] {
            assert_eq!(read(text).as_deref(), Ok(shown));
        }
        for (why, texts) in [
            ("not a number", &["", ".", "NaN", "inf", "1e", "e3", "1.2.3", "1,5", "--1", "٣"][..]),
            ("negative", &["-1", "-0.01"]),
            ("too many digits", &["1e20", "1e-20", "1e2147483647", "123456789012345678901"]),
        ] {
            assert!(texts.iter().all(|text| read(text).unwrap_err().to_string().ends_with(why)));
        }
    }

    #[test]
    fn costs_are_counted_in_their_largest_unit() {
        let costs = |texts: &[&str]| Costs::new(texts.iter().map(|text| text.parse().unwrap()));
        let mixed = costs(&["1.5", "0", "0.25", "10"]).unwrap();
        assert_eq!(
            (mixed.unit().to_string(), &mixed.units()[..]),
            ("0.25".into(), &[6, 0, 1, 40][..])
        );
        assert_eq!(serde_json::from_value::<Costs>(serde_json::json!(mixed)).unwrap(), mixed);
        assert_eq!(costs(&["0", "0"]).unwrap().total(), 0);
        assert!(costs(&["1e-19", "1"]).is_err());
    }
}
