using System.Text.Json.Nodes;
using Kermack.Algebra.Expressions;
using Kermack.Algebra.Polynomials;
using Kermack.Analysis;
using Kermack.Analysis.Basis;
using Kermack.Analysis.Scaling;
using Kermack.Language;
using Kermack.Models;
using Kermack.Reports.Documents;
using Kermack.Reports.Prose;
using static Kermack.Reports.Documents.JsonParts;

namespace Kermack.Reports.Sections;

internal sealed class ScalingTopic(ModelAnalysis analysis) : Topic(analysis)
{
    /// <summary>More groups and equations than this, together, are working.</summary>
    private const int MostLines = 8;

    private const int MostUnits = 5,
        MostNamed = 6;

    public override string Key => "scaling";

    public override Finding Finding => Scaled;

    private ScaledModel Scaled => Analysis.Scaling;

    public override Section Section() => Titled($"Scaling", Finding, Scaled.Model is { } model ? Blocks(model) : []);

    public override JsonNode? Json()
    {
        static JsonObject Formulas(IReadOnlyList<Group> groups) =>
            Map(groups.Select(group => group.Name), groups.Select(group => (JsonNode)$"{group.Formula}"));

        return Scaled.Model is not { } model
            ? null
            : new JsonObject
            {
                ["count"] = Scaled.Fewest,
                ["groups"] = Formulas(Scaled.Groups),
                ["settings"] = Formulas(Scaled.Settings),
                ["scales"] = Map(Scaled.Scales.Keys, Scaled.Scales.Values.Select(scale => (JsonNode)$"{scale}")),
                ["model"] = ModelWriter.Write(model),
            };
    }

    private static string Count(int count) => count == 1 ? "1 parameter" : $"{count} parameters";

    private static Code Option(string state, Expr total) => new($"--state-scale {state}={string.Join('+', total.Terms)}");

    private IEnumerable<Block> Blocks(CompartmentModel model)
    {
        Line[] groups = [.. Scaled.Groups.Where(group => group.Formula != group.Name).Select(GroupLine)];
        bool isShown = true;
        if (Scaled.Fewest >= Scaled.Before && Analysis.ScalingChoices.IsEmpty)
        {
            isShown = false;
            yield return new Paragraph(
                Scaled.Before == 0
                    ? Say($"The equations have no parameter to scale away.")
                    : $"No change of units removes a parameter from the equations, which have {Scaled.Before}."
            );
        }
        else if (groups.Length + model.States.Count + model.Definitions.Count > MostLines)
        {
            isShown = groups.Length <= MostLines / 2;
            yield return new Paragraph($"{Summary()}. {new TheWorking()} shows the scaled model.{Start(model)}");
            if (isShown && groups.Length > 0)
            {
                yield return new Display(groups);
            }
        }
        else if (groups.Length == 0 && model.Rates.All(rate => IsShort(rate, 30)))
        {
            var equations = Equations(model).Select(line => Say($"{line.Sides[0]} = {line.Sides[1]}"));
            yield return new Paragraph($"{Summary()}: {Phrase.List(equations)}.{Start(model)}");
        }
        else
        {
            yield return new Paragraph($"{Summary()}:");
            yield return new Display([.. groups, .. Equations(model)]);
            if (Scaled.StartSetsReproduction)
            {
                yield return new Paragraph(Start(model, lead: ""));
            }
        }

        yield return new Working([.. isShown || groups.Length == 0 ? [] : new Block[] { new Display(groups) }, .. Steps(model)]);
    }

    /// <summary>Where the fewest parameters leave none for R0, how to have it back.</summary>
    private Phrase Start(CompartmentModel model, string lead = " ")
    {
        if (!Scaled.StartSetsReproduction)
        {
            return Phrase.Empty;
        }

        var (r0, infected) = (Analysis.Reproduction!.Name, Analysis.Reproduction.Structure.InfectedSet);
        var law = Analysis.Conserved.Laws is [var only] && only.Sum.Terms.All(term => term is Symbol) ? only : null;
        var host = model.States.FirstOrDefault(state =>
            law?.Sum.Contains(state.Symbol) == true && !infected.Contains(state.Symbol)
        );
        return host is null || Analysis.ScalingChoices.StateScales.Count > 0
            ? Say($"{lead}The initial values now set {r0}.")
            : $"{lead}The initial values now set {r0}; for fractions, add {Option(host.Name, law!.Sum)}.";
    }

    private Phrase Summary()
    {
        var units = Scaled.Scales.Where(scale => !scale.Value.IsOne).ToList();
        var measured = units
            .OrderBy(unit => unit.Key == Symbol.Time)
            .GroupBy(unit => unit.Value, unit => unit.Key)
            .Select(
                (names, k) =>
                {
                    var who =
                        names.Count() > MostNamed && names.ToHashSet().SetEquals(Analysis.Subject.States)
                            ? Say($"every state")
                            : Phrase.List(names.Select(name => name == Symbol.Time ? Say($"time") : $"{name}"));
                    return Say($"{who} in {(k == 0 ? "units of " : "")}{Shown(names.Key)}");
                }
            );
        int left = Scaled.Groups.Count;
        Phrase result =
            $"{Count(Scaled.Before)} {(Scaled.Before == 1 ? "becomes" : "become")} {(left == 0 ? "none" : $"{left}")}";
        return units.Count == 0 ? Say($"In the same units, {result}")
            : units.DistinctBy(unit => unit.Value).Count() is var kinds
            && (kinds > MostUnits || (kinds > 2 && units.Count > 3 * MostNamed))
                ? Say($"In new units, {result}")
            : $"With {Phrase.List(measured)}, {result}";
    }

    /// <summary>With conserved totals under their names.</summary>
    private Expr Shown(Expr formula) =>
        formula.Symbols.All(name => Analysis.Model.Find(name) is not null)
            ? formula
            : formula.Replace(node =>
                Analysis
                    .Conserved.Laws.Select(law => law.Total)
                    .FirstOrDefault(total => total is Symbol && Notation.Plain(total) == node)
            );

    private Line GroupLine(Group group) =>
        new(group.Name, Shown(group.Formula))
        {
            Value = Finite(Analysis.Subject.Values.Number(group.Formula)),
            Remark = Meaning(group),
        };

    private Phrase Meaning(Group group)
    {
        Phrase kind = group switch
        {
            { Kind: GroupKind.Reproduction } => $"the basic reproduction number",
            { Kind: GroupKind.Rate, Share: var (part, whole) } => $"the share of {part} in the rate {whole}",
            { Kind: GroupKind.Rate } => $"a ratio of two rates",
            { Kind: GroupKind.Time } => $"a ratio of two times",
            { Kind: GroupKind.Level, State: { } state } => $"a ratio of two levels of {state}",
            { Kind: GroupKind.Flow, State: { } state } => $"a flow of {state}, in the new units",
            { Kind: GroupKind.Contact, State: { } state } => $"a rate for each unit of {state}, in the new units",
            _ when group.Source == group.Formula || group.Source is Constant => $"a pure number",
            _ => $"{group.Source} in the new units",
        };
        if (
            group.Kind != GroupKind.Reproduction
            && group.Numerator is Symbol own
            && Analysis.Model.Find(own)?.Meaning is { } meaning
        )
        {
            kind = $"{meaning}: {kind}";
        }

        return Dynamics.Changed(Analysis.Model).Contains(group.Source) ? $"{kind}, until an event changes it" : kind;
    }

    private static IEnumerable<Line> Equations(CompartmentModel model)
    {
        var simplifier = new Simplifier(
            new PolynomialRing(
                model.Parameters.Select(parameter => parameter.Symbol).Concat(model.States.Select(state => state.Symbol))
            )
        );

        // A common factor is taken out, but a bracket of the author's is broken up only for a clear gain.
        Expr Short(Expr formula) =>
            simplifier.Simplify(formula) is Product simple
            && Quotient.Of(simple).Below.Count == 0
            && Simplifier.Length(simple)
                < Simplifier.Length(formula) * (formula.Nodes().Skip(1).Any(node => node is Sum) ? 0.85 : 1)
                ? simple
                : formula;

        return model
            .States.Zip(model.Rates, (state, rate) => new Line(new Symbol(state.Name + "′"), Short(rate)))
            .Concat(model.Definitions.Select(definition => new Line(definition.Symbol, Short(definition.Formula))));
    }

    private IEnumerable<Block> Steps(CompartmentModel model)
    {
        yield return new Paragraph(
            $"A change of units multiplies each state, each parameter and time by a factor. Those changes that keep "
                + $"the equations' form solve a linear system in the exponents, and each one removes a parameter "
                + $"({Literature.HubertLabahn})."
        );
        if (Scaled.Invariants.Count > 0)
        {
            var basis = Phrase.List(Scaled.Invariants);
            yield return new Paragraph($"Every dimensionless product of the parameters is built from {basis}.");
        }

        yield return new Paragraph($"The scaled model, with its values:");
        yield return new Listing(ModelWriter.Write(model));
    }
}
