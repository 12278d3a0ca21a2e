//! What the stepper says of objects: the steps that `oo` adds, and the search for a method.

use semlab_base::stepper::{Access, Event};
use semlab_base::view::{Row, Table, Text, Tone};

use crate::ast::{ExprKind, Mention, ObjectForm};
use crate::machine::Machine;
use crate::machine::data::{Ref, Value};
use crate::machine::step::Rule;
use crate::oo::classes::ClassId;

const MOST_CLASSES_LISTED: usize = 12;

impl Machine {
    pub(super) fn object_name(&self, place: Ref) -> String {
        format!("object {}", self.heap.object(place).map_or(0, |object| object.serial))
    }

    /// `given` is the value that the step gave, as it is shown.
    pub(super) fn explained_for_objects(&self, given: &str) -> (&'static str, String) {
        let program = &self.program;
        let ExprKind::Object { form, .. } = program[self.last.at].kind else {
            return ("Object", String::new());
        };
        let sentence = match (self.last.rule, form) {
            (Rule::This, ObjectForm::Super(_)) => format!("`super` keeps the receiver, `{given}`."),
            (Rule::This, _) => format!("`self` is `{given}`."),
            (Rule::New, ObjectForm::New(class)) => format!(
                "`{given}` is a new `{}`, with an empty cell for each field of that class and of its ancestors.",
                &program[class.symbol]
            ),
            (Rule::Made, _) => format!("What `initialize` gave is dropped, and `new` gives `{given}`."),
            (Rule::ClassTest(own), ObjectForm::InstanceOf(class) | ObjectForm::Cast(class)) => {
                let is = if given == "false" { "is neither" } else { "is" };
                let or = if given == "false" { "nor" } else { "or" };
                let (own, class) = (program.class_name(own), &program[class.symbol]);
                format!("The object's class, `{own}`, {is} `{class}` {or} a descendant of it: `{given}`.")
            }
            (Rule::Dispatch(receiver), _) => {
                return ("Dispatch", self.dispatched(form, receiver).unwrap_or_default());
            }
            _ => "The `initialize` of `object` drops its arguments and gives `0`.".to_owned(),
        };
        (form.rule_name(), sentence)
    }

    fn dispatched(&self, form: ObjectForm, receiver: Ref) -> Option<String> {
        let program = &self.program;
        let (method, start) = self.search(receiver)?;
        let why = match form {
            ObjectForm::Super(_) => "the parent of the class where `super` is written",
            _ if start != self.heap.object(receiver)?.class => {
                "where the message is written, since dispatch is static"
            }
            _ => "the object's own class",
        };
        let owner =
            program.classes.implementation(start, method.symbol).map_or(ClassId::OBJECT, |(owner, _)| owner);
        let found =
            if owner == start { "there".to_owned() } else { format!("in `{}`", program.class_name(owner)) };
        let (method, start) = (&program[method.symbol], program.class_name(start));
        Some(format!("The search for `{method}` starts in `{start}`, {why}, and finds it {found}."))
    }

    /// The search of the step just taken, even one that failed.
    fn last_search(&self) -> Option<(Ref, Mention, ClassId)> {
        let receiver = match (self.last.rule, self.last.arrived) {
            (Rule::Dispatch(receiver), _) => receiver,
            (Rule::Fail, Value::Object(receiver)) if self.failure()?.code == Some("no-method") => receiver,
            _ => return None,
        };
        self.search(receiver).map(|(method, start)| (receiver, method, start))
    }

    pub(super) fn search_table(&self) -> Option<Table> {
        let (program, classes) = (&self.program, &self.program.classes);
        let (receiver, method, start) = self.last_search()?;
        let is_built_in = method.symbol == program.initialize();
        let owner = classes.implementation(start, method.symbol).map(|(owner, _)| owner);
        let owner = owner.or(is_built_in.then_some(ClassId::OBJECT));
        let path = classes.path(self.heap.object(receiver)?.class).take(MOST_CLASSES_LISTED);
        let rows = path.map(|class| {
            let declared = classes[class].methods.get(&method.symbol);
            let has = declared.is_some() || (is_built_in && class == ClassId::OBJECT);
            let (verdict, tone) = match owner {
                Some(owner) if owner == class => ("has it, so the search ends", Tone::Focus),
                _ if !classes.descends(start, class) && has => {
                    ("has one, but lies below the start", Tone::Muted)
                }
                _ if !classes.descends(start, class) => ("lies below the start", Tone::Muted),
                Some(owner) if classes.descends(owner, class) && has => {
                    ("has one, which is overridden", Tone::Muted)
                }
                Some(owner) if classes.descends(owner, class) => ("is not reached", Tone::Muted),
                _ if has => ("has it without a body", Tone::Plain),
                _ => ("has none", Tone::Plain),
            };
            let row = Row::new([Text::code(program.class_name(class)), verdict.into()]).tone(tone);
            row.at(declared.map_or(classes[class].name.span, |found| found.name.span))
        });
        let heading = format!("The method `{}`", &program[method.symbol]);
        Some(Table::new("Search for the method", &["Class, then its parent", &heading], rows))
    }

    pub(super) fn dispatch_event(&self) -> Option<Event> {
        let (_, method, start) = self.last_search()?;
        let found = self.program.classes.implementation(start, method.symbol);
        Some(Event {
            access: Access::Choose,
            span: method.span,
            context: self.last.context,
            name: self.program[method.symbol].to_owned(),
            outcome: found.map_or("no method", |(owner, _)| self.program.class_name(owner)).to_owned(),
            declaration: found.map(|(_, declared)| declared.name.span),
            how: None,
        })
    }
}
