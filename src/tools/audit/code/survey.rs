//! Guesses how to read the code from a few cameras.

use super::printed::Printed;
use super::runner::{Runner, Storage};
use crate::base::error::Error;
use crate::base::named::Named;
use crate::base::wording::quoted_list;
use crate::camera::{self, Flags};
use crate::target::Processor;
use crate::target::run::Reply;
use crate::tools::audit::family::{Camera, Family, Pin};
use crate::tools::audit::numbers::{
    Comparison, Fit, Reference, Run, Slack, compare, fitted_constants, plausible_cameras,
};

/// The cameras that constants are fitted on.
pub const SURVEY_CAMERAS: usize = 16;
/// A wrong convention shows in so few.
pub const GLANCE: usize = 8;
/// Each subset of the ties is tried.
const MOST_TIES: usize = 4;

/// One convention of the family, and whether the user would take it.
pub struct Candidate {
    pub reference: Reference,
    pub is_wanted: bool,
}

/// A convention, a storage order, and values for the arguments that the code is not given.
#[derive(Clone)]
pub struct Guess {
    pub candidate: usize,
    pub storage: Storage,
    /// Those of `--at` are among them.
    pub pins: Vec<Pin>,
    pub fit: Fit,
    pub comparison: Comparison,
}

pub struct Survey<'a> {
    pub family: &'a Family<'a>,
    pub runner: &'a Runner<'a>,
    pub candidates: Vec<Candidate>,
    pub printed: Printed,
    pub slack: Slack,
    storage: Option<Storage>,
    /// The likeliest first.
    pub guesses: Vec<Guess>,
}

fn candidates(family: &Family<'_>, runner: &Runner<'_>) -> Result<Vec<Candidate>, Error> {
    let is_searched: bool = family.is_searched();
    let is_pinned = family.pins.iter().any(|pin| Some(pin.place) == family.far());
    let mut flags: Vec<Flags> = Flags::every();
    flags.retain(|each| !each.infinite_far || family.far().is_some() && !is_pinned);

    let mut stated = Vec::from_iter((!is_searched).then(|| family.derive(family.convention)));
    // Code that takes no far distance may have fixed one, or may have none.
    if !is_searched && !is_pinned && family.far().is_some_and(|far| !runner.is_given(far)) {
        let infinite = Flags { infinite_far: true, ..family.convention.flags.clone() };
        let derived = family.derive(&camera::convention(&infinite)?);
        stated.extend(derived.ok().filter(|it| it.export_or_main(family.export).is_ok()).map(Ok));
    }
    let others = family.in_conventions(flags)?.into_iter().map(|each| (Ok(each), is_searched));
    let all = stated.into_iter().map(|each| (each, true)).chain(others);
    all.map(|(derived, is_wanted)| {
        Ok(Candidate { reference: Reference::new(family, derived?)?, is_wanted })
    })
    .collect()
}

impl<'a> Survey<'a> {
    pub fn new(
        family: &'a Family<'a>,
        runner: &'a Runner<'a>,
        storage: Option<Storage>,
    ) -> Result<Self, Error> {
        let candidates: Vec<Candidate> = candidates(family, runner)?;
        let (printed, slack, guesses) = (Printed::of([].iter()), Slack::default(), Vec::new());
        let mut survey = Self { family, runner, candidates, printed, slack, storage, guesses };
        let cameras: Vec<Camera> = survey.cameras(0, &family.pins, SURVEY_CAMERAS)?;
        let replies = runner.call(&survey.references(), &cameras)?;
        if let [Err(reason), ..] = &replies[0][..]
            && replies[0].iter().all(Result::is_err)
        {
            let names = family.wholes().into_iter().map(|whole| whole.alias);
            let hint: &str = if reason.contains("ModuleNotFoundError") {
                "install that module, or name a Python that has it in PYTHON"
            } else {
                "check the call's names and the order of its arguments; angles are in radians"
            };
            return Err(Error::input(format!("the call fails: {reason}"))
                .note(format!("it may use {}", quoted_list(names)))
                .hint(hint));
        }

        survey.printed = Printed::of(replies[0].iter().flatten().flatten());
        if !runner.prints {
            survey.printed.scalar.get_or_insert(runner.program.scalar());
        }
        survey.slack = match runner.program.processor() {
            Processor::Gpu { trigonometry, .. } => {
                Slack { angle: trigonometry, ..Slack::default() }
            }
            Processor::Cpu if runner.prints => survey.printed.slack,
            Processor::Cpu => Slack::default(),
        };
        survey.guess(&cameras, &Vec::from_iter(replies.iter().map(|each| &each[..])));
        Ok(survey)
    }

    pub fn references(&self) -> Vec<&Reference> {
        self.candidates.iter().map(|candidate| &candidate.reference).collect()
    }

    pub fn reference(&self, guess: &Guess) -> &Reference {
        &self.candidates[guess.candidate].reference
    }

    pub fn cameras(
        &self,
        candidate: usize,
        pins: &[Pin],
        count: usize,
    ) -> Result<Vec<Camera>, Error> {
        let reference: &Reference = &self.candidates[candidate].reference;
        let mut cameras: Vec<Camera> = plausible_cameras(self.family, reference, pins, count)?;
        if let Some(far) = self.family.far()
            && self.family.convention.infinite_far
            && self.runner.is_given(far)
        {
            cameras.iter_mut().for_each(|camera| camera[far] = f64::INFINITY);
        }
        Ok(cameras)
    }

    /// The calls that returned.
    pub fn runs(&self, cameras: &[Camera], replies: &[Reply], storage: Storage) -> Vec<Run> {
        let rows: usize = self.family.asked_export().value.rows();
        let run = |(camera, reply): (&Camera, &Reply)| {
            Some(Run { camera: camera.clone(), found: storage.by_rows(reply.as_ref().ok()?, rows) })
        };
        cameras.iter().zip(replies).filter_map(run).collect()
    }

    fn is_wanted(&self, candidate: usize, storage: Storage) -> bool {
        self.candidates[candidate].is_wanted && self.storage.is_none_or(|only| only == storage)
    }

    /// The places of the arguments that the export reads and nothing gives.
    pub fn left_out(&self, reference: &Reference) -> Vec<usize> {
        let mut places: Vec<usize> = reference.read_by(reference.export.value.entries());
        places.retain(|&place| {
            !self.runner.is_given(place) && self.family.pins.iter().all(|pin| pin.place != place)
        });
        places.sort_unstable();
        places
    }

    /// The fitted arguments that no right entry bears out.
    pub fn unconfirmed(&self, guess: &Guess) -> Vec<usize> {
        let reference: &Reference = self.reference(guess);
        let entries = guess.comparison.confirmed.iter().map(|&at| &reference.export.value[at]);
        let (confirmed, mut places) = (reference.read_by(entries), self.left_out(reference));
        places.retain(|place| !confirmed.contains(place));
        places
    }

    pub fn guess(&mut self, cameras: &[Camera], replies: &[&[Reply]]) {
        let (rows, columns) = self.family.asked_export().value.shape();
        let mut storages: Vec<Storage> = Storage::all();
        storages.retain(|&each| {
            rows.min(columns) > 1 || each == self.storage.unwrap_or(Storage::ColumnMajor)
        });

        // No constant can mend an entry that depends on none, so those say what is worth fitting.
        let mut plain: Vec<(usize, Vec<Run>, Guess)> = Vec::new();
        for (candidate, Candidate { reference, .. }) in self.candidates.iter().enumerate() {
            let left_out: Vec<usize> = self.left_out(reference);
            for &storage in &storages {
                let runs: Vec<Run> = self.runs(cameras, replies[candidate], storage);
                let comparison = compare(reference, &runs[..runs.len().min(GLANCE)], self.slack);
                let beyond_mending = comparison.closeness.differing.iter().filter(|&&position| {
                    let read = reference.read_by([&reference.export.value[position]]);
                    !read.iter().any(|place| left_out.contains(place))
                });
                let (count, pins) = (beyond_mending.count(), self.family.pins.clone());
                plain.push((
                    count,
                    runs,
                    Guess { candidate, storage, pins, fit: Fit::default(), comparison },
                ));
            }
        }
        let wanted = plain.iter().filter(|each| self.is_wanted(each.2.candidate, each.2.storage));
        let least: usize = wanted.map(|each| each.0).min().unwrap_or(0);

        let mut guesses: Vec<Guess> = Vec::new();
        for (beyond_mending, runs, guess) in plain {
            if self.left_out(self.reference(&guess)).is_empty() {
                guesses.push(guess);
            } else if beyond_mending <= least {
                guesses.extend(self.completions(&guess, &runs));
            }
        }
        guesses.sort_by_cached_key(|guess| self.rank(guess));
        self.slack.is_double |= guesses.iter().any(|guess| guess.comparison.is_double);
        self.guesses = guesses;
    }

    /// The guess with each choice of the family's ties, and constants for the rest.
    fn completions(&self, guess: &Guess, runs: &[Run]) -> Vec<Guess> {
        let (family, reference) = (self.family, self.reference(guess));
        let left_out: Vec<usize> = self.left_out(reference);
        let mut choices: Vec<Vec<Pin>> = vec![Vec::new()];
        for tie in family.ties(|place| left_out.contains(&place)).into_iter().take(MOST_TIES) {
            let is_free =
                |pins: &&Vec<Pin>| pins.iter().all(|a| tie.iter().all(|b| a.place != b.place));
            let with = choices.iter().filter(is_free).map(|pins| [&pins[..], &tie].concat());
            choices.extend(Vec::from_iter(with));
        }

        let complete = |ties: Vec<Pin>| {
            let mut places: Vec<usize> = left_out.clone();
            places.retain(|&place| ties.iter().all(|tie| tie.place != place));
            let pins: Vec<Pin> = [&family.pins[..], &ties].concat();
            let fit: Fit =
                fitted_constants(family, reference, runs, (&places, &pins), self.printed.noise());
            let (pins, mut runs) = ([&fit.constants[..], &pins].concat(), runs.to_vec());
            runs.iter_mut().for_each(|run| family.apply(&pins, &mut run.camera));
            Guess { pins, fit, comparison: compare(reference, &runs, self.slack), ..*guess }
        };
        choices.into_iter().map(complete).collect()
    }

    fn rank(&self, guess: &Guess) -> impl Ord + use<> {
        let Comparison { judged, closeness, strays, misfit, .. } = &guess.comparison;
        let distance = closeness.distance(self.reference(guess).convention());
        let (agrees, digits) = (guess.comparison.agrees(), guess.fit.digits);
        // Numbers where zeros belong say that the storage order is the other.
        let form: usize = if agrees { digits } else { *strays };
        let is_reversed = self.reference(guess).convention().is_some_and(|it| it.is_reversed());
        let constants = (!guess.pins.is_empty()).then_some((*misfit, digits, is_reversed));
        (*judged == 0, !agrees, form, distance, constants)
    }

    /// Other conventions that the user would take, and that fit with other constants as round.
    pub fn alternatives(&self, guess: &Guess) -> impl Iterator<Item = &Guess> {
        let texts = |guess: &Guess| self.family.spelt(&guess.pins);
        self.guesses.iter().filter(move |other| {
            other.comparison.agrees()
                && self.is_wanted(other.candidate, other.storage)
                && other.candidate != guess.candidate
                && other.fit.digits <= guess.fit.digits
                && other.pins.len() == guess.pins.len()
                && texts(other) != texts(guess)
        })
    }

    /// The likeliest guess that the user would take.
    pub fn best(&self) -> Guess {
        let mut wanted = self.guesses.iter().filter(|it| self.is_wanted(it.candidate, it.storage));
        let best: &Guess = wanted.clone().next().expect("some candidate is wanted");
        // Constants that are right in another convention are the ones that the code has.
        let rival =
            self.rival().filter(|rival| !best.comparison.agrees() && !rival.pins.is_empty());
        let with_its_constants = |rival: &Guess| {
            let left_out: Vec<usize> = self.left_out(self.reference(rival));
            let alike = wanted.find(|guess| self.left_out(self.reference(guess)) == left_out)?;
            Some(Guess { pins: rival.pins.clone(), ..alike.clone() })
        };
        rival.and_then(with_its_constants).unwrap_or_else(|| best.clone())
    }

    /// The likeliest guess of all, if it agrees and is not one that the user asked for.
    pub fn rival(&self) -> Option<&Guess> {
        self.guesses.first().filter(|guess| {
            guess.comparison.agrees() && !self.is_wanted(guess.candidate, guess.storage)
        })
    }
}
