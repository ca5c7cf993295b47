using System.Xml.Linq;
using Kermack.Algebra;
using Kermack.Algebra.Expressions;
using Kermack.Formats.Drafts;
using Kermack.Models;
using static Kermack.Formats.Sbml.SbmlDocument;

namespace Kermack.Formats.Sbml;

/// <summary>Reads SBML Levels 2 and 3 core. Sections are those of the Level 3 Version 2 specification.</summary>
internal sealed partial class SbmlReader
{
    private readonly SbmlDocument document;
    private readonly OwnAnnotation? annotation;
    private readonly Draft draft;
    private readonly MathReader math;
    private readonly Dictionary<string, XElement> elements = [];
    private readonly Dictionary<string, Variable> variables = [];
    private readonly Dictionary<Symbol, Symbol> rates = [];
    private readonly HashSet<string> setByEvents = [];
    private bool movesConcentrations;

    private SbmlReader(SbmlDocument document, OwnAnnotation? annotation)
    {
        (this.document, this.annotation, draft) = (document, annotation, new Draft(document.File));
        math = new MathReader(document, id => variables.GetValueOrDefault(id)?.Symbol, RateOf);
    }

    private XElement Model => document.Model;

    /// <param name="text">The file's content.</param>
    /// <param name="file">Where messages point.</param>
    /// <param name="asCounts">Whether every species that reactions move is to be held as an amount, as a jump process needs.</param>
    public static CompartmentModel Read(string text, SourceFile file, bool asCounts = false)
    {
        var document = new SbmlDocument(text, file);
        CompartmentModel ReadWith(OwnAnnotation? annotation)
        {
            var reader = new SbmlReader(document, annotation);
            var model = reader.Read(asCounts);
            return reader.movesConcentrations
                ? model with
                {
                    Provenance = model.Provenance! with { InAmounts = RereadAsCounts(text, file.Name) },
                }
                : model;
        }

        if (OwnAnnotation.Of(document.Model) is { } annotation)
        {
            if (annotation.AddTo(ReadWith(annotation)) is { } model)
            {
                return model;
            }

            file.Warnings.Clear();
            file.Warn(
                annotation.Line,
                "Kermack's annotation (names, indices and hints) no longer fits the model, and is passed over.",
                "Remove it, and give any hints again in a .km file."
            );
        }

        return ReadWith(null);
    }

    /// <summary>It holds the text alone, which is far smaller than the document.</summary>
    private static Func<CompartmentModel> RereadAsCounts(string text, string path) =>
        () => Read(text, new SourceFile(path), asCounts: true);

    private CompartmentModel Read(bool asCounts)
    {
        document.Allow(
            Model,
            "listOfFunctionDefinitions",
            "listOfUnitDefinitions",
            "listOfCompartmentTypes",
            "listOfSpeciesTypes",
            "listOfCompartments",
            "listOfSpecies",
            "listOfParameters",
            "listOfInitialAssignments",
            "listOfRules",
            "listOfConstraints",
            "listOfReactions",
            "listOfEvents"
        );
        draft.Title = SourceFile.Remark(Text(Model, "name") ?? Text(Model, "id"));
        draft.TimeUnit = TimeUnits.Read(document);
        Declare();
        ReadInitialAssignments();
        ReadRules();
        var events = ReadEvents();
        PlaceSpecies(asCounts);
        ReadReactions();
        draft.Events.AddRange(events.Select(InHeldUnits));
        if (document.Items(Model, "listOfConstraints", "constraint").FirstOrDefault() is { } constraint)
        {
            draft.File.Warn(
                LineOf(constraint),
                "The model's constraints are not checked.",
                "Check the results against them yourself."
            );
        }

        return Assembler.Assemble(draft);
    }

    private void Declare()
    {
        var functions = document.Items(Model, "listOfFunctionDefinitions", "functionDefinition");
        XElement[] valued =
        [
            .. document.Items(Model, "listOfCompartments", "compartment"),
            .. Species,
            .. document.Items(Model, "listOfParameters", "parameter"),
            .. Reactions,
            .. Reactions
                .SelectMany(Participants)
                .Select(each => each.Reference)
                .Where(reference => Text(reference, "id") is not null),
        ];
        foreach (var element in functions.Concat(valued))
        {
            string id = document.Identifier(element);
            if (!elements.TryAdd(id, element))
            {
                throw document.Error(
                    element,
                    $"The identifier {id} is already in use, on line {LineOf(elements[id])}. Rename one of the two."
                );
            }

            draft.Names.Reserve(id);
        }

        foreach (var function in functions)
        {
            math.Define(document.Identifier(function), function);
        }

        foreach (var element in valued)
        {
            string id = document.Identifier(element);
            var own = annotation?.NameOf(id) is { } name && draft.Names.Reserve(name) ? new Symbol(name) : null;
            var variable = variables[id] = NewVariable(element, own ?? draft.Names.Own(id));
            if (element.Name.LocalName == "compartment")
            {
                draft.Aliases[$"amount({id})"] = variable.Symbol;
            }

            if (variable.Symbol.Name != id && own is null)
            {
                draft.Rename(id, variable);
            }
        }

        foreach (var species in Species)
        {
            variables[document.Identifier(species)].Start = InitialQuantity(species);
        }
    }

    private Variable NewVariable(XElement element, Symbol symbol)
    {
        string kind = element.Name.LocalName;
        var start = kind switch
        {
            "compartment" => Quantity(element, "size"),
            "speciesReference" => Stoichiometry(element),
            "species" or "reaction" => null,
            _ => Quantity(element, "value"),
        };
        string? meaning = SourceFile.Remark(Text(element, "name"));
        if (
            annotation is not null
            && $"{meaning} ".StartsWith(symbol.Name + " ", StringComparison.Ordinal)
            && symbol.Name != Text(element, "id")
        )
        {
            meaning = SourceFile.Remark(meaning![symbol.Name.Length..]);
        }

        return draft.Add(
            new Variable(symbol, LineOf(element))
            {
                Meaning = meaning?.Replace(' ', '_') == Text(element, "id") ? null : meaning,
                Start = start,
                IsAmount = kind == "species",

                // Most epidemic models have one compartment of size 1, which would only clutter their formulas.
                IsIncidental = kind is "reaction" or "speciesReference" || (kind == "compartment" && start?.IsOne == true),
            }
        );
    }

    /// <summary>A number in an attribute. NaN is how tools write that there is none.</summary>
    private Expr? Quantity(XElement element, string attribute)
    {
        double value = document.Number(element, attribute) ?? double.NaN;
        if (double.IsInfinity(value))
        {
            draft.File.Warn(
                LineOf(element),
                $"An infinite {attribute} (INF) is not supported, so {SourceFile.Quote(Text(element, "id") ?? "it")} is left with no value.",
                "Give it a finite one."
            );
        }

        return double.IsFinite(value) ? (Expr)Rationals.FromShortestDecimal(value) : null;
    }

    private Variable Target(XElement element, string attribute, params string[] kinds)
    {
        string id = document.Identifier(element, attribute);
        kinds = kinds is [] ? ["compartment", "species", "parameter", "speciesReference"] : kinds;
        return elements.TryGetValue(id, out var named) && kinds.Contains(named.Name.LocalName)
            ? variables[id]
            : throw document.Error(element, $"{id} is not the identifier of a {string.Join(" or ", kinds)}.");
    }

    private void ReadInitialAssignments()
    {
        var seen = new HashSet<Symbol>();
        foreach (var assignment in document.Items(Model, "listOfInitialAssignments", "initialAssignment"))
        {
            var target = Target(assignment, "symbol");
            if (!seen.Add(target.Symbol))
            {
                throw document.Error(assignment, $"{target.Symbol} has two initial assignments. Keep one.");
            }

            if (math.Read(assignment) is { } value)
            {
                (target.Start, target.IsIncidental) = (value, false);
            }
        }
    }

    private void ReadRules()
    {
        foreach (var rule in document.Items(Model, "listOfRules", "assignmentRule", "rateRule", "algebraicRule"))
        {
            if (rule.Name.LocalName == "algebraicRule")
            {
                throw document.Error(
                    rule,
                    "An algebraic rule (algebraicRule) is not supported. Solve it for one name, and write that as an assignment rule."
                );
            }

            var target = Target(rule, "variable");
            if (math.Read(rule) is not { } formula)
            {
                continue;
            }

            if ((target.Rule ?? target.Rate) is not null)
            {
                throw document.Error(rule, $"{target.Symbol} has two rules. Keep one.");
            }

            (target.Rule, target.Rate) = rule.Name.LocalName == "rateRule" ? ((Expr?)null, formula) : (formula, (Expr?)null);
            target.IsIncidental = false;
        }
    }

    private Symbol RateOf(Symbol name) =>
        rates.TryGetValue(name, out var rate)
            ? rate
            : rates[name] = draft
                .Add(
                    new Variable(draft.Names.Fresh(name.Name + "_rate"), draft.Variables.GetValueOrDefault(name)?.Line ?? 0)
                    {
                        RateOf = name,
                        IsIncidental = true,
                    }
                )
                .Symbol;

    /// <summary>Section 4.12. Level 2 has none of the attributes of a trigger, and behaves as if both were true.</summary>
    private List<StateEvent> ReadEvents()
    {
        var events = new List<StateEvent>();
        foreach (var element in document.Items(Model, "listOfEvents", "event"))
        {
            document.Allow(element, "trigger", "delay", "priority", "listOfEventAssignments");
            var assignments = new List<Assignment>();
            foreach (var assignment in document.Items(element, "listOfEventAssignments", "eventAssignment"))
            {
                var target = Target(assignment, "variable");
                if (math.Read(assignment) is not { } value)
                {
                    continue;
                }

                if (target.Rule is not null || assignments.Exists(other => other.Target == target.Symbol))
                {
                    throw document.Error(
                        assignment,
                        $"The event sets {target.Symbol}, which a rule or the same event already sets. Keep one of the two."
                    );
                }

                assignments.Add(new Assignment(target.Symbol, value));
            }

            if (
                document.Child(element, "trigger") is not { } trigger
                || math.Read(trigger) is not { } condition
                || assignments is []
            )
            {
                continue;
            }

            setByEvents.UnionWith(assignments.Select(assignment => assignment.Target.Name));
            events.Add(
                new StateEvent(Operators.Condition(condition), assignments)
                {
                    Line = LineOf(element),
                    Delay = math.Read(document.Child(element, "delay")),
                    Priority = math.Read(document.Child(element, "priority")),
                    SkipsStart = document.Flag(trigger, "initialValue", true),
                    CanLapse = !document.Flag(trigger, "persistent", true),
                    UsesTriggerValues = document.Flag(element, "useValuesFromTriggerTime", true),
                }
            );
        }

        return events;
    }
}
