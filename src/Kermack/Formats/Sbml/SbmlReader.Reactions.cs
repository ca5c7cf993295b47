using System.Xml.Linq;
using Kermack.Algebra;
using Kermack.Algebra.Expressions;
using Kermack.Models;
using static Kermack.Formats.Sbml.SbmlDocument;

namespace Kermack.Formats.Sbml;

// Reactions as flows (section 4.11).
internal sealed partial class SbmlReader
{
    private IReadOnlyList<XElement> Reactions => field ??= [.. document.Items(Model, "listOfReactions", "reaction")];

    /// <summary>A net rate such as k·A − l·B is two flows, if what is taken away needs a product of the reaction.</summary>
    private static Flow[] Directions(Flow flow, bool isReversible)
    {
        var products = flow.Targets.ToHashSet();
        if (!isReversible || flow.Rate.Coefficient.Sign < 0 || flow.Rate.Factors.OfType<Sum>().ToList() is not [var net])
        {
            return [flow];
        }

        var back = Expr.Add(net.Terms.Where(term => term.Coefficient.Sign < 0));
        bool NeedsProduct(Expr term) =>
            term.Factors.Any(factor => (factor is Power power ? power.Base : factor) is Symbol name && products.Contains(name));
        return back.IsZero || back == net || !back.Terms.All(NeedsProduct) || (flow.Rate / net).Symbols.Any(flow.Sources.Contains)
            ? [flow]
            :
            [
                flow with
                {
                    Rate = flow.Rate / net * (net - back),
                },
                flow with
                {
                    From = flow.To,
                    To = flow.From,
                    Rate = flow.Rate / net * -back,
                },
            ];
    }

    private IEnumerable<(XElement Reference, bool IsProduct)> Participants(XElement reaction) =>
        document
            .Items(reaction, "listOfReactants", "speciesReference")
            .Select(reference => (reference, false))
            .Concat(document.Items(reaction, "listOfProducts", "speciesReference").Select(reference => (reference, true)));

    private Expr Stoichiometry(XElement reference) => Quantity(reference, "stoichiometry") ?? Expr.One;

    private void ReadReactions()
    {
        foreach (var reaction in Reactions)
        {
            string id = document.Identifier(reaction);
            document.Allow(reaction, "listOfReactants", "listOfProducts", "listOfModifiers", "kineticLaw");
            if (document.Flag(reaction, "fast", false))
            {
                throw document.Error(
                    reaction,
                    $"{id} is a fast reaction (fast=\"true\"), which is not supported. Give it large rate constants instead."
                );
            }

            var law = document.Child(reaction, "kineticLaw");
            var rate = variables[id].Rule = (law is null ? null : math.Read(law, LocalParameters(id, law)))
                ?? throw document.Error(
                    reaction,
                    $"The reaction {id} has no kinetic law, so its rate is not known. Give it one, or remove it."
                );

            // Species that one firing moves by different scales cannot share a flow.
            var groups = Participants(reaction)
                .SelectMany(each => Move(each.Reference, each.IsProduct))
                .GroupBy(move => move.Scale)
                .ToList();
            foreach (var group in groups)
            {
                Share[] Side(bool isProduct) => [.. group.Where(move => move.IsProduct == isProduct).Select(move => move.Share)];
                var flow = new Flow(Side(false), Side(true), rate * group.Key) { Line = LineOf(reaction) };
                draft.Flows.AddRange(Directions(flow, groups.Count == 1 && document.Flag(reaction, "reversible", true)));
                draft.WhyNotJumps ??= group.Key.IsOne
                    ? null
                    : $"the reaction {id} (line {flow.Line}) moves its species by multiples of {group.Key}";
            }
        }
    }

    private IEnumerable<(Share Share, bool IsProduct, Expr Scale)> Move(XElement reference, bool isProduct)
    {
        var variable = Target(reference, "species", "species");
        var species = elements[document.Identifier(reference, "species")];
        var named = Text(reference, "id") is { } id ? variables[id] : null;
        document.Allow(reference, "stoichiometryMath");
        var formula = math.Read(document.Child(reference, "stoichiometryMath"));
        if (named is not null && formula is not null)
        {
            named.Rule = formula;
        }

        var count = formula
            ?? (
                named is null || (named.IsIncidental && !setByEvents.Contains(named.Symbol.Name))
                    ? Stoichiometry(reference)
                    : named.Symbol
            );
        if (document.Level == 3 && count is Constant && Text(reference, "stoichiometry") is null)
        {
            draft.File.Warn(
                LineOf(reference),
                $"The stoichiometry of {variable.Symbol} is not given, and is taken as 1.",
                "Add the attribute stoichiometry."
            );
        }

        if (!IsMoved(species) || count.IsZero)
        {
            return [];
        }

        var (held, size) = holders[variable.Symbol];
        if ((draft.Variables[held].Rule ?? draft.Variables[held].Rate) is not null)
        {
            throw document.Error(
                reference,
                $"{variable.Symbol} is set by a rule and also moved by a reaction. Mark it boundaryCondition=\"true\"."
            );
        }

        var converted = new[] { species, Model }.FirstOrDefault(owner => Text(owner, "conversionFactor") is not null);
        var scale = (converted is null ? Expr.One : (Expr)Target(converted, "conversionFactor", "parameter").Symbol) / size;
        return count is Constant { Value: var number }
            ? [(new Share(held, number.Abs()), isProduct == number.Sign > 0, scale)]
            : [(new Share(held, Rational.One), isProduct, count * scale)];
    }

    /// <summary>Each becomes a parameter of the model, with the name of its reaction in front if its own is not enough.</summary>
    private Dictionary<string, Expr> LocalParameters(string reaction, XElement law)
    {
        var locals = new Dictionary<string, Expr>();
        foreach (var parameter in LocalsOf(law))
        {
            string id = document.Identifier(parameter);
            var name = draft.Names.Fresh(draft.Names.IsTaken(id) || SharedLocals.Contains(id) ? $"{id}_{reaction}" : id);
            if (!locals.TryAdd(id, NewVariable(parameter, name).Symbol))
            {
                throw document.Error(parameter, $"The reaction {reaction} has two parameters called {id}. Keep one.");
            }
        }

        return locals;
    }

    private HashSet<string> SharedLocals =>
        field ??= [
            .. Reactions
                .Select(reaction => document.Child(reaction, "kineticLaw"))
                .OfType<XElement>()
                .SelectMany(LocalsOf)
                .CountBy(parameter => document.Identifier(parameter))
                .Where(pair => pair.Value > 1)
                .Select(pair => pair.Key),
        ];

    private IEnumerable<XElement> LocalsOf(XElement law)
    {
        document.Allow(law, "math", "listOfParameters", "listOfLocalParameters");
        return document
            .Items(law, "listOfParameters", "parameter")
            .Concat(document.Items(law, "listOfLocalParameters", "localParameter"));
    }
}
