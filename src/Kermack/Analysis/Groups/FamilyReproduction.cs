using Kermack.Algebra;
using Kermack.Analysis.Basis;
using Kermack.Analysis.Infection;
using Kermack.Analysis.Outbreaks;

namespace Kermack.Analysis.Groups;

/// <summary>R0 and herd immunity for a model that is too large for algebra.</summary>
internal static class FamilyReproduction
{
    public static Reproduction Find(Subject subject, InfectionStructure structure)
    {
        var generations = subject.Values.IsComplete ? new SparseGenerations(structure.ByFamily!, subject.Model) : null;
        if (generations is not { Obstacle: null })
        {
            return new Reproduction(structure)
            {
                Standing = Standing.NotFound,
                Reason = generations?.Obstacle ?? subject.Values.MissingReason,
            };
        }

        string?[] notes =
        [
            generations.IsAtRest ? null : "That state is not at rest, so R0 describes the start of an outbreak only.",
            generations.HasImports
                ? "Infection that comes in from outside is left out. While it lasts, the infection cannot die out."
                : null,
        ];
        return new Reproduction(structure)
        {
            Name = subject.Notation.Introduce(Rationals.FromShortestDecimal(generations.R0), "R0", "ℛ0"),
            Generations = generations,

            // Rounding must not decide a model that is tuned to its threshold.
            Value = Math.Abs(generations.R0 - 1) < 1e-10 ? 1 : generations.R0,
            Standing = Standing.Numerical,
            Reason = $"formulas are not sought for groups with over {Subject.MostGroupedStates} states",
            Notes = [.. notes.OfType<string>(), .. Reproduction.Caveats(subject, structure)],
        };
    }

    /// <summary>Hosts and vectors are told apart family by family.</summary>
    public static HerdImmunity HerdImmunityOf(Reproduction reproduction)
    {
        var (families, offspring) = (reproduction.Structure.ByFamily!.Families, reproduction.Offspring!);
        var entries = offspring.Entries.Select(families.Of).Distinct().ToList();
        return HerdImmunity.Of(
            families.Subject,
            reproduction,
            [.. entries],
            offspring.Merged(entries.Count, entry => entries.IndexOf(families.Of(entry)))
        );
    }
}
