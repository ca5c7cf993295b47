using System.Xml.Linq;
using Kermack.Algebra;
using Kermack.Algebra.Expressions;
using Kermack.Formats.Drafts;
using Kermack.Language;
using Kermack.Models;

namespace Kermack.Formats.Sbml;

/// <summary>Writes a model as SBML Level 3 Version 2 core: flows as reactions, and equations as rate rules.</summary>
internal sealed class SbmlWriter
{
    private static readonly XNamespace Core = "http://www.sbml.org/sbml/level3/version2/core";

    private readonly CompartmentModel model;
    private readonly MathWriter math;
    private readonly NameTable names = new();
    private readonly Dictionary<Symbol, string> ids = [];
    private readonly HashSet<Symbol> assigned;
    private readonly List<XElement> species = [],
        parameters = [],
        assignments = [],
        rules = [];
    private readonly string compartment;
    private long size;

    private SbmlWriter(CompartmentModel model)
    {
        (this.model, math) = (model, new MathWriter(IdOf));
        assigned = model.Assigned;

        // Names that SBML can spell keep their spelling, whatever else comes to look like them.
        foreach (
            var quantity in model
                .States.Concat<Quantity>(model.Parameters)
                .Concat(model.Definitions)
                .OrderBy(each => Ascii(each.Name) != each.Name)
        )
        {
            ids[quantity.Symbol] = names.Fresh(Ascii(quantity.Name)).Name;
        }

        compartment = names.Fresh("population").Name;
    }

    public static string Write(CompartmentModel model) => new SbmlWriter(model).Write();

    private static XElement Element(string name, params object?[] content) => new(Core + name, content);

    private static XElement? List(string name, IEnumerable<XElement> items) =>
        items.ToList() is [_, ..] all ? Element(name, all) : null;

    private static XAttribute? Attribute(string name, object? value) => value is null ? null : new(name, value);

    /// <summary>β₁[child] as beta1_child.</summary>
    private static string Ascii(string name)
    {
        string spelt = string.Concat(
            name.TrimEnd(']')
                .Select(letter =>
                    char.IsAsciiLetterOrDigit(letter) ? $"{letter}"
                    : letter is >= '₀' and <= '₉' ? $"{letter - '₀'}"
                    : GreekLetters.NameOf(letter) ?? "_"
                )
        );
        return spelt is [] or [>= '0' and <= '9', ..] ? "_" + spelt : spelt;
    }

    private static string? Legal(string? text) => SourceFile.Remark(text) is { } line ? SbmlDocument.Legal(line) : null;

    private string Write()
    {
        model.States.ToList().ForEach(Declare);
        foreach (var parameter in model.Parameters)
        {
            parameters.Add(
                Element(
                    "parameter",
                    Naming(parameter),
                    Start(parameter.Symbol, "value", parameter.Value),
                    Attribute("constant", !assigned.Contains(parameter.Symbol))
                )
            );
        }

        foreach (var definition in model.Definitions)
        {
            parameters.Add(Element("parameter", Naming(definition), Attribute("constant", false)));
            rules.Add(Element("assignmentRule", Attribute("variable", ids[definition.Symbol]), Math(definition.Formula)));
        }

        // These add parameters of their own. Events that are due together fire in the order of the file, the timed ones first.
        var reactions = List("listOfReactions", model.WrittenFlows.Select(Reaction));
        var events = List("listOfEvents", model.Events.OrderBy(change => change is StateEvent).Select(Event));
        double? seconds = TimeUnits.SecondsIn(model.TimeUnit);
        var document = Element(
            "sbml",
            Attribute("level", 3),
            Attribute("version", 2),
            Element(
                "model",
                Attribute("name", Legal(model.Title)),
                Attribute("timeUnits", seconds is null ? null : model.TimeUnit),
                Element("annotation", OwnAnnotation.Write(model, ids)),
                List("listOfUnitDefinitions", seconds is null ? [] : [TimeUnit(seconds.Value)]),
                Element(
                    "listOfCompartments",
                    Element(
                        "compartment",
                        Attribute("id", compartment),
                        Attribute("spatialDimensions", 3),
                        Attribute("size", 1),
                        Attribute("constant", true)
                    )
                ),
                List("listOfSpecies", species),
                List("listOfParameters", parameters),
                List("listOfInitialAssignments", assignments),
                List("listOfRules", rules),
                reactions,
                events
            )
        );
        return $"<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n{document}\n".Replace("\r\n", "\n", StringComparison.Ordinal);
    }

    private XElement TimeUnit(double seconds) =>
        Element(
            "unitDefinition",
            Attribute("id", model.TimeUnit),
            Element(
                "listOfUnits",
                Element(
                    "unit",
                    Attribute("kind", "second"),
                    Attribute("exponent", 1),
                    Attribute("scale", 0),
                    Attribute("multiplier", seconds)
                )
            )
        );

    /// <summary>A name with no identifier yet is an initial value, such as S(0).</summary>
    private string IdOf(Symbol name) =>
        ids.TryGetValue(name, out string? id)
            ? id
            : Frozen(name, new Symbol(name.Name[..^3]), ids[new Symbol(name.Name[..^3])] + "_0");

    /// <summary>Declares a constant that keeps the value which a formula has at the start.</summary>
    private string Frozen(Symbol name, Expr formula, string wanted)
    {
        string id = ids[name] = names.Fresh(wanted).Name;
        parameters.Add(Element("parameter", Attribute("id", id), Start(name, "value", formula), Attribute("constant", true)));
        return id;
    }

    private Expr Counted(Expr formula) =>
        (size += formula.Size) > Limits.ExpandedSize
            ? throw new InputException(
                $"Written out as SBML, the model would have more than {Limits.ExpandedSize:N0} operations. Keep it as .km, or use fewer groups."
            )
            : formula;

    private XElement Math(Expr formula) => math.Math(Counted(formula));

    private XAttribute?[] Naming(Quantity quantity) =>
        [
            Attribute("id", ids[quantity.Symbol]),
            Attribute(
                "name",
                Legal(ids[quantity.Symbol] == quantity.Name ? quantity.Meaning : $"{quantity.Name} {quantity.Meaning}")
            ),
        ];

    /// <summary>A value that no decimal gives exactly, such as 1/7, has an initial assignment too.</summary>
    private XAttribute? Start(Symbol name, string attribute, Expr? value)
    {
        double number = value is null ? double.NaN : model.AtCurrentValues(value).Evaluate();
        if (value is not null && !(double.IsFinite(number) && value == (Expr)Rationals.FromShortestDecimal(number)))
        {
            var formula = Math(value);
            assignments.Add(Element("initialAssignment", Attribute("symbol", ids[name]), formula));
        }

        return double.IsFinite(number) ? Attribute(attribute, number) : null;
    }

    private bool IsSpecies(Symbol name) => model.Find(name) is State state && (!state.IsReal || state.Equation is null);

    private void Declare(State state)
    {
        var start = Start(state.Symbol, IsSpecies(state.Symbol) ? "initialAmount" : "value", state.Initial);
        if (IsSpecies(state.Symbol))
        {
            species.Add(
                Element(
                    "species",
                    Naming(state),
                    Attribute("compartment", compartment),
                    start,
                    Attribute("hasOnlySubstanceUnits", true),
                    Attribute("boundaryCondition", false),
                    Attribute("constant", false)
                )
            );
        }
        else
        {
            parameters.Add(Element("parameter", Naming(state), start, Attribute("constant", false)));
        }

        if (state.Equation is not null)
        {
            rules.Add(Element("rateRule", Attribute("variable", ids[state.Symbol]), Math(state.Equation)));
        }
    }

    private XElement Reaction(Flow flow)
    {
        XElement Reference(Share share) =>
            Element(
                "speciesReference",
                Attribute("species", ids[share.State]),
                Attribute("stoichiometry", share.Count.Approximation),
                Attribute("constant", true)
            );

        string Side(IReadOnlyList<Share> side, string word) => side.Count == 0 ? "" : word + ids[side[0].State];

        var law = Math(flow.Rate);
        var modifiers = flow.Rate.Symbols.Where(IsSpecies).Except(flow.From.Concat(flow.To).Select(share => share.State));
        return Element(
            "reaction",
            Attribute("id", names.Fresh((Side(flow.From, "_from_") + Side(flow.To, "_to_"))[1..]).Name),
            Attribute("reversible", false),
            List("listOfReactants", flow.From.Select(Reference)),
            List("listOfProducts", flow.To.Select(Reference)),
            List(
                "listOfModifiers",
                modifiers.Select(name => Element("modifierSpeciesReference", Attribute("species", ids[name])))
            ),
            Element("kineticLaw", law)
        );
    }

    /// <summary>The time of a timed event is fixed at the start, and one that lies before the start never comes.</summary>
    private StateEvent Triggered(TimedEvent timed)
    {
        var time = timed.Time;
        if (model.Expand(time).ContainsAny(assigned))
        {
            time = new Symbol($"time {ids.Count}");
            Frozen((Symbol)time, timed.Time, "event_time");
        }

        return new StateEvent(Expr.Apply(Function.GreaterOrEqual, Symbol.Time, time), timed.Assignments)
        {
            SkipsStart = model.AtCurrentValues(timed.Time).Evaluate() < 0,
        };
    }

    private XElement Event(ModelEvent written)
    {
        var change = written as StateEvent ?? Triggered((TimedEvent)written);
        return Element(
            "event",
            Attribute("id", names.Fresh("event").Name),
            Attribute("useValuesFromTriggerTime", change.UsesTriggerValues),
            Element(
                "trigger",
                Attribute("initialValue", change.SkipsStart),
                Attribute("persistent", !change.CanLapse),
                math.Trigger(Counted(change.Condition))
            ),
            change.Priority is null ? null : Element("priority", Math(change.Priority)),
            change.Delay is null ? null : Element("delay", Math(change.Delay)),
            List(
                "listOfEventAssignments",
                change.Assignments.Select(each =>
                    Element("eventAssignment", Attribute("variable", ids[each.Target]), Math(each.Value))
                )
            )
        );
    }
}
