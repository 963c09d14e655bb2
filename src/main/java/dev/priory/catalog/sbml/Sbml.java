package dev.priory.catalog.sbml;

import dev.priory.catalog.sbml.Symbol.Aspect;
import dev.priory.catalog.sbml.Xml.Element;
import dev.priory.engine.expression.TooLargeException;
import dev.priory.engine.model.Model;
import dev.priory.engine.model.spec.EventSpec;
import dev.priory.engine.model.spec.ModelSpec;
import dev.priory.engine.model.spec.ModelWarning;
import dev.priory.engine.model.spec.ObservableSpec;
import dev.priory.engine.model.spec.StateSpec;
import dev.priory.engine.report.InvalidInputException;
import dev.priory.platform.web.ApiException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.sbml.jsbml.Unit;
import org.sbml.jsbml.UnitDefinition;
import org.springframework.http.HttpStatus;

/** Translates an SBML file into a model that simulates as the file does. It invents no prior and no error. */
public final class Sbml {
    public static final int MOST_BYTES = 16_000_000;

    private static final Map<Double, String> TIME_UNITS =
            Map.of(0.001, "ms", 1.0, "s", 60.0, "min", 3600.0, "h", 86_400.0, "d", 604_800.0, "wk");

    private final TranslationWarnings warnings = new TranslationWarnings();
    private final Map<String, @Nullable StateSpec> states = new LinkedHashMap<>();
    private final Map<String, @Nullable ObservableSpec> observables = new LinkedHashMap<>();
    private final Map<String, @Nullable EventSpec> events;
    private final Screening file;
    private final Draft draft;
    private final Quantities quantities;

    private Sbml(Xml.Document document, boolean dropEvents) {
        file = new Screening(document, dropEvents, warnings);
        var symbols = new Symbols(file, warnings);
        draft = new Draft(symbols.byId.keySet());
        quantities = new Quantities(symbols, draft);
        // The file's own parameters come first, where they are looked for.
        symbols.byId.values().stream()
                .filter(symbol -> symbol.kind.equals("parameter") && symbol.number != null)
                .filter(symbol -> symbol.formula == null && symbol.initialAssignment == null)
                .forEach(symbol -> quantities.value(symbol, Aspect.VALUE));
        var moving = new ArrayList<String>();
        for (Symbol symbol : symbols.byId.values()) {
            if (Quantities.isState(symbol)) {
                String name = quantities.name(symbol, Quantities.primary(symbol));
                StateSpec state = quantities.state(symbol);
                states.put(name, state);
                if (!Expression.ZERO.text().equals(state.rate())) {
                    moving.add(name);
                }
            }
        }
        events = new EventTranslation(symbols, quantities, draft, moving).of(file.events);
        symbols.byId.values().forEach(this::observe);
        if (observables.isEmpty()) {
            throw new InvalidInputException(
                    "", "the model has no species, compartment or parameter with a finite value");
        }
    }

    /**
     * The model, ready for {@code Catalog.add}, with {@code warnings} where it departs from the file. Without an
     * {@code id}, it takes the one in the file. What cannot be translated is an {@link InvalidInputException}, and what
     * is not XML an {@link ApiException}.
     */
    public static ModelSpec translate(byte[] file, @Nullable String id, boolean dropEvents) {
        if (file.length > MOST_BYTES) {
            throw new ApiException(
                    HttpStatus.CONTENT_TOO_LARGE, "", "an SBML file has at most " + MOST_BYTES + " bytes");
        }
        Xml.Document document = Xml.parse(file);
        try {
            return new Sbml(document, dropEvents).spec(document.root(), id);
        } catch (MissingValueException e) {
            throw new InvalidInputException(e.symbol, e.reason);
        } catch (TooLargeException e) {
            throw new InvalidInputException("", "the model is too large: " + e.getMessage());
        }
    }

    private void observe(Symbol symbol) {
        Symbol compartment = symbol.compartment;
        if (!symbol.hasValue()) {
            if (!symbol.point && !symbol.kind.equals("reaction")) {
                warnings.add("NOT_OBSERVABLE", symbol + " has no value");
            }
            return;
        }
        if (compartment == null || compartment.point || compartment.hasValue()) {
            observe(symbol, Aspect.VALUE, symbol.id);
        } else {
            warnings.add("NOT_OBSERVABLE", symbol + " has no concentration, since " + compartment + " has no size");
        }
        if (compartment != null) {
            observe(symbol, Aspect.AMOUNT, symbol.id + "_amount");
        }
    }

    private void observe(Symbol symbol, Aspect aspect, String usual) {
        String name = quantities.name(symbol, aspect);
        String label = aspect == Aspect.VALUE && Draft.fits(usual) ? usual : name;
        String what = aspect == Aspect.AMOUNT ? "the amount of " + symbol : symbol.toString();
        if (!name.equals(usual)) {
            warnings.add(
                    "RENAMED",
                    what + " is '" + name + "' in formulas" + (label.equals(usual) ? "" : " and as an observable"));
        }
        Expression value;
        try {
            value = quantities.value(symbol, aspect);
        } catch (MissingValueException e) {
            warnings.add("NOT_OBSERVABLE", what + " depends on " + e.symbol + ", which has no value");
            return;
        }
        if (!value.text().equals(name)) {
            warnings.add("NOT_OBSERVABLE", what + " is infinite or undefined");
        } else if (observables.size() == Model.MOST_OBSERVABLES) {
            warnings.add("NOT_OBSERVABLE", what + " is past the limit of " + Model.MOST_OBSERVABLES + " observables");
        } else {
            observables.put(label, new ObservableSpec(name, null, null, null, null, null, symbol.description));
        }
    }

    private ModelSpec spec(Element root, @Nullable String id) {
        Element model = root.children().stream()
                .filter(child -> child.name().equals("model"))
                .findFirst()
                .orElseThrow();
        String name = model.attribute("name");
        List<ModelWarning> noted = warnings.all();
        return new ModelSpec(
                id == null ? model.attribute("id") : id,
                name.isEmpty() ? "Translated from SBML" : name + " (translated from SBML)",
                noted.isEmpty() ? null : noted,
                timeUnit(),
                null,
                draft.parameters.isEmpty() ? null : draft.parameters,
                null,
                null,
                null,
                null,
                null,
                draft.definitions.isEmpty() ? null : draft.definitions,
                states.isEmpty() ? null : states,
                null,
                events.isEmpty() ? null : events,
                observables,
                null,
                null,
                null);
    }

    /** Only one that the file states. Level 2 defaults to seconds, which many files leave standing and do not mean. */
    private @Nullable String timeUnit() {
        String id = file.model.getLevel() == 2 ? "time" : file.model.getTimeUnits();
        for (UnitDefinition definition : file.model.getListOfUnitDefinitions()) {
            if (definition.getId().equals(id) && definition.getUnitCount() == 1) {
                Unit unit = definition.getUnit(0);
                return unit.isSecond() && unit.getExponent() == 1
                        ? TIME_UNITS.get(unit.getMultiplier() * Math.pow(10, unit.getScale()))
                        : null;
            }
        }
        return id.equals("second") ? "s" : null;
    }
}
