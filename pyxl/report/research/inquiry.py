"""Each research question with its answer."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass

from pyxl.calc import Check, Status
from pyxl.project.document import Topic
from pyxl.project.questions import Question, answerable, typed_questions, usual_topics
from pyxl.report.research import building_answers, earlier_studies, member_answers, variant_answers
from pyxl.report.research.building_meaning import checked_use
from pyxl.report.research.evidence import Answer, Evidence
from pyxl.wording import Message, Text, catalogue, say

_ANSWERS: dict[Topic, Callable[[Evidence], Answer | None]] = {
    Topic.CONCRETE: building_answers.concrete,
    Topic.SEISMIC: building_answers.seismic,
    Topic.REGULARITY: building_answers.regularity,
    Topic.DRIFT: building_answers.drift,
    Topic.PERFORMANCE: building_answers.performance,
    Topic.FORCES: building_answers.forces,
    Topic.REINFORCEMENT: member_answers.reinforcement,
    Topic.CAPACITY: member_answers.capacity,
    Topic.STRENGTHENING: member_answers.strengthening,
    Topic.VARIANTS: variant_answers.variants,
    Topic.PUSHOVER: variant_answers.pushed,
    Topic.NONLINEAR: variant_answers.shaken,
    Topic.COMPARED: building_answers.compared,
    Topic.EARLIER: earlier_studies.answer,
    Topic.DRAWINGS: member_answers.drawings,
}


@dataclass(frozen=True, eq=False)
class Inquiry:
    """`answers` has every topic that the results answer; `usual` are those of a study of this kind."""

    evidence: Evidence
    questions: Sequence[Question]
    answers: Mapping[Topic, Answer]
    usual: Sequence[Topic]

    @property
    def is_stated(self) -> bool:
        """A calculation report asks no questions of its own accord."""
        project = self.evidence.project
        return project.rules.document == "thesis" or bool(project.research.questions)

    def answers_to(self, question: Question) -> Iterator[Answer]:
        for topic in question.topics:
            by_name = topic is Topic.DRIFT and building_answers.drift(self.evidence, question.procedures)
            yield by_name or self.answers[topic]

    @property
    def unasked(self) -> list[Answer]:
        """Answers that no question calls for, but that tell of a failure."""
        asked = {topic for each in self.questions for topic in each.topics}
        told = tuple(key for topic in asked for key in self.answers[topic].tells)
        untold = [
            each.key for each in self.evidence.with_status(Status.NOT_OK) if not each.key.startswith(told)
        ]
        return [
            answer
            for topic in (Topic.DRIFT, Topic.CAPACITY, Topic.STRENGTHENING)
            if (answer := self.answers.get(topic)) and any(key.startswith(answer.tells) for key in untold)
        ]

    @property
    def irregularity(self) -> Sequence[Text]:
        """An irregular building is called so even where no question asks."""
        own, is_asked = self.evidence.own, any(Topic.REGULARITY in each.topics for each in self.questions)
        found = building_answers.regularity(self.evidence)
        return found.brief[:1] if found and own and own.regularity.present and not is_asked else ()

    @property
    def unasked_drift(self) -> Sequence[Text]:
        """Drifts that pass, where no question asks for them."""
        own, is_asked = self.evidence.own, any(Topic.DRIFT in each.topics for each in self.questions)
        if is_asked or (found := self.answers.get(Topic.DRIFT)) is None or found in self.unasked:
            return ()
        key = "answers.drift.aside_of_base" if self.evidence.variants else "answers.drift.aside"
        return [say(key, use=checked_use(self.evidence, own))] if own else found.brief

    @property
    def given(self) -> list[Answer]:
        return [*(each for question in self.questions for each in self.answers_to(question)), *self.unasked]

    @property
    def other_failures(self) -> list[Check]:
        """Those of which no answer tells."""
        told = tuple(key for each in self.given for key in each.tells)
        return [each for each in self.evidence.with_status(Status.NOT_OK) if not each.key.startswith(told)]


def inquire(evidence: Evidence) -> Inquiry:
    project, possible = evidence.project, answerable(evidence.project)
    answers = {
        topic: found
        for topic, answer in _ANSWERS.items()
        if topic in possible and (found := answer(evidence))
    }
    usual = usual_topics(project, answers, bool(evidence.results.repairs))
    questions = typed_questions(project, answers) or [Question((each,)) for each in usual]
    return Inquiry(evidence, questions, answers, usual)


def ordinal(number: int) -> Message:
    key = f"research.ordinal.{number}"
    return say(key if key in catalogue("en") else "research.ordinal.later", number=number)


def worded(evidence: Evidence, kind: str, topic: Topic) -> Message:
    """A topic as a "question" or as an "aim"."""
    method = building_answers.procedure_name(evidence.procedure if evidence.own else "imported")
    return say(
        f"research.{kind}.{topic.value}", method=method, standard=evidence.project.seismic.edition.standard
    )


def question_text(evidence: Evidence, question: Question) -> Text:
    return question.typed.text if question.typed else worded(evidence, "question", question.topics[0])


def usual_aims(inquiry: Inquiry) -> list[Message]:
    """One for each topic that is asked and answered."""
    topics = dict.fromkeys(topic for each in inquiry.questions for topic in each.topics)
    return [worded(inquiry.evidence, "aim", each) for each in topics]
