package dev.priory.catalog.sbml;

import static dev.priory.catalog.sbml.SbmlText.assertFollows;
import static dev.priory.catalog.sbml.SbmlText.compartment;
import static dev.priory.catalog.sbml.SbmlText.event;
import static dev.priory.catalog.sbml.SbmlText.file;
import static dev.priory.catalog.sbml.SbmlText.from;
import static dev.priory.catalog.sbml.SbmlText.initial;
import static dev.priory.catalog.sbml.SbmlText.level3;
import static dev.priory.catalog.sbml.SbmlText.model;
import static dev.priory.catalog.sbml.SbmlText.parameter;
import static dev.priory.catalog.sbml.SbmlText.part;
import static dev.priory.catalog.sbml.SbmlText.reaction;
import static dev.priory.catalog.sbml.SbmlText.species;
import static dev.priory.catalog.sbml.SbmlText.trigger;

import dev.priory.engine.model.Model;
import org.junit.jupiter.api.Test;

class EventMeaningTest {
    private static final String AT_ONE = trigger("(geq $time 1)");

    @Test
    void anEventSetsAConcentrationOrAnAmountAsTheSpeciesIsMeant() {
        Model model = model(level3(
                compartment("c", 4),
                species("A", "initialConcentration='1'"),
                species("B", "initialAmount='1' hasOnlySubstanceUnits='true' boundaryCondition='true'"),
                reaction("r", from("A"), "(times c A)"),
                event("dose", AT_ONE, "A", "(plus A 2)", "B", "3")));

        assertFollows(model, "A", t -> Math.exp(-t) + (t < 1 ? 0 : 2 * Math.exp(1 - t)));
        assertFollows(model, "B_amount", t -> t < 1 ? 1 : 3);
    }

    @Test
    void aParameterChangesAndItsInitialValueStaysWhatOthersStartedFrom() {
        Model model = model(file(
                2,
                4,
                compartment("c", 1),
                species("A", ""),
                parameter("k", 2),
                initial("A", "k"),
                reaction("r", from("A"), "(times k A)"),
                event("stop", AT_ONE, "k", "0").replace("<event ", "<event timeUnits='time' ")));

        assertFollows(model, "A", t -> 2 * Math.exp(-2 * Math.min(t, 1)));
    }

    @Test
    void aNewSizeDilutesAndKeepsTheAmount() {
        Model model = model(
                level3(compartment("c", 1), species("A", "initialConcentration='6'"), event("e", AT_ONE, "c", "3")));

        assertFollows(model, "A", t -> t < 1 ? 6 : 2);
    }

    @Test
    void anEventMaySetItsOwnNextTime() {
        Model model = model(level3(
                parameter("next", 0.5),
                parameter("n", 0),
                event("e", trigger("(gt $time next)"), "next", "(plus next 0.5)", "n", "(plus n 1)")));

        assertFollows(model, "n", t -> Math.floor(2 * t));
    }

    @Test
    void valuesAreTakenAtTheTriggerUnlessTheFileSaysOtherwise() {
        String delayed = level3(parameter("p", 0), event("e", AT_ONE + part("delay", "1"), "p", "$time"));

        assertFollows(model(delayed), "p", t -> t < 2 ? 0 : 1);
        assertFollows(
                model(delayed.replace("<event ", "<event useValuesFromTriggerTime='false' ")), "p", t -> t < 2 ? 0 : 2);
    }

    @Test
    void aTriggerThatHoldsAtTheStartFiresOnlyIfItsInitialValueIsFalse() {
        String file = level3(parameter("p", 0), event("e", trigger("(geq $time 0)"), "p", "1"));

        assertFollows(model(file), "p", t -> 0);
        assertFollows(model(file.replace("<trigger", "<trigger initialValue='false'")), "p", t -> 1);
    }

    @Test
    void theHigherPriorityFiresFirst() {
        Model model = model(level3(
                parameter("p", 0),
                event("low", AT_ONE + part("priority", "1"), "p", "5"),
                event("high", AT_ONE + part("priority", "2"), "p", "7")));

        assertFollows(model, "p", t -> t < 1 ? 0 : 5);
    }
}
