using System.Xml.Linq;
using Kermack.Algebra.Expressions;
using Kermack.Algebra.Linear;
using Kermack.Formats.Drafts;
using Kermack.Models;

namespace Kermack.Formats.Sbml;

// Amounts and concentrations (section 4.6). A species keeps the meaning that it has in the file's formulas. Where that is a
// concentration in a compartment that changes size, the state is the amount, and the species is defined from it.
internal sealed partial class SbmlReader
{
    /// <summary>For each species, the name that holds it, and the amount that one unit of that name is.</summary>
    private readonly Dictionary<Symbol, (Symbol Name, Expr Size)> holders = [];

    /// <summary>The concentrations that have a rate rule, with their compartments.</summary>
    private readonly List<(Symbol Species, Symbol Compartment)> ruledConcentrations = [];

    private IReadOnlyList<XElement> Species => field ??= [.. document.Items(Model, "listOfSpecies", "species")];

    private Variable CompartmentOf(XElement species) => Target(species, "compartment", "compartment");

    /// <summary>Whether the identifier of a species stands for its amount.</summary>
    private bool MeansAmount(XElement species) =>
        document.Flag(species, "hasOnlySubstanceUnits", false)
        || document.Number(elements[document.Identifier(species, "compartment")], "spatialDimensions") == 0;

    private Expr? InitialQuantity(XElement species) =>
        (CompartmentOf(species).Symbol, Quantity(species, "initialAmount"), Quantity(species, "initialConcentration")) switch
        {
            (_, not null, not null) => throw document.Error(
                species,
                "A species has both an initialAmount and an initialConcentration. Keep one."
            ),
            (var size, { } amount, _) => MeansAmount(species) ? amount : amount / size,
            (var size, _, { } concentration) => MeansAmount(species) ? concentration * size : concentration,
            _ => null,
        };

    private bool CanChange(Variable compartment) =>
        Digraph
            .Reachable([compartment.Symbol], name => draft.Variables.GetValueOrDefault(name)?.Rule?.Symbols ?? [])
            .Any(name =>
                draft.Variables.GetValueOrDefault(name) is not { Rate: null, RateOf: null, IsAmount: false } variable
                || setByEvents.Contains(name.Name)
                || variable is { IsIncidental: true, Start: null }
            );

    private void PlaceSpecies(bool asCounts)
    {
        var reacting = Reactions
            .SelectMany(Participants)
            .Where(each => !Stoichiometry(each.Reference).IsZero)
            .Select(each => SbmlDocument.Text(each.Reference, "species"))
            .ToHashSet();
        foreach (var species in Species)
        {
            var (id, compartment) = (document.Identifier(species), CompartmentOf(species));
            var (variable, changes) = (variables[id], CanChange(compartment));
            Expr size = MeansAmount(species) || (compartment is { IsIncidental: true } && !changes) ? 1 : compartment.Symbol;
            holders[variable.Symbol] = (variable.Symbol, size);
            draft.Aliases[$"amount({id})"] = variable.Symbol * size;
            draft.Aliases[$"concentration({id})"] = variable.Symbol * size / compartment.Symbol;
            if (size.IsOne || variable.Rule is not null)
            {
                continue;
            }

            bool isCounted = IsMoved(species) && reacting.Contains(id);
            if (variable.Rate is not null)
            {
                ruledConcentrations.Add((variable.Symbol, compartment.Symbol));
            }
            else if (changes || (asCounts && isCounted))
            {
                var amount = variable with
                {
                    Symbol = draft.Names.Fresh(id + "_amount"),
                    Start = variable.Start is null ? null : variable.Start * size,
                };
                variable.Rule = draft.Add(amount).Symbol / size;
                holders[variable.Symbol] = (amount.Symbol, 1);
                draft.Aliases[$"amount({id})"] = amount.Symbol;
            }
            else
            {
                movesConcentrations |= isCounted;
            }
        }
    }

    private bool IsMoved(XElement species) =>
        !document.Flag(species, "boundaryCondition", false) && !document.Flag(species, "constant", false);

    /// <summary>An event that sets a concentration sets an amount; one that resizes a compartment keeps the amounts in it.</summary>
    private StateEvent InHeldUnits(StateEvent change)
    {
        var values = change.Assignments.ToDictionary(each => each.Target, each => each.Value);
        var assignments = new List<Assignment>();
        foreach (var (target, value) in change.Assignments)
        {
            var held = holders.TryGetValue(target, out var holder) ? holder.Name : target;
            assignments.Add(new Assignment(held, held == target ? value : value * held / draft.Variables[target].Rule!));
        }

        foreach (var (species, compartment) in ruledConcentrations)
        {
            if (values.TryGetValue(compartment, out var size))
            {
                assignments.RemoveAll(each => each.Target == species);
                assignments.Add(new Assignment(species, values.GetValueOrDefault(species, species) * compartment / size));
            }
        }

        return change.UsesTriggerValues && change.Delay is { IsZero: false } && !assignments.SequenceEqual(change.Assignments)
            ? throw draft.File.Error(
                change.Line,
                "A delayed event that uses values from its trigger time to change a concentration in a compartment of changing size is not supported. "
                    + "Give the species in amounts (hasOnlySubstanceUnits)."
            )
            : change with
            {
                Assignments = assignments,
            };
    }
}
