using Kermack.Algebra;
using Kermack.Algebra.Expressions;
using Kermack.Analysis;
using Kermack.Analysis.Basis;
using Kermack.Analysis.Conservation;
using Kermack.Analysis.Infection;
using Kermack.Models;

namespace Kermack.Continuation.Families;

/// <summary>Makes R0 a parameter, by multiplying every route of transmission by one factor.</summary>
/// <param name="Structure">The terms that are scaled.</param>
/// <param name="Factor">The R0 that is wanted over the one that the model's parameters give.</param>
/// <param name="HasFormula">Whether the factor follows the other parameters.</param>
internal sealed record Transmission(InfectionStructure Structure, Expr Factor, bool HasFormula)
{
    public static Transmission Of(ModelAnalysis analysis, Symbol name)
    {
        var reproduction = analysis.Reproduction
            ?? throw new InputException(
                $"R0 cannot be varied, because {analysis.Model.Name} shows no infection. "
                    + "Vary a parameter, or name the infected compartments with a line such as 'infected E, I'."
            );
        if (reproduction.Value is not > 0)
        {
            throw new InputException(
                "R0 cannot be varied, because "
                    + $"{(reproduction.Value == 0 ? "there is no transmission to scale" : reproduction.Reason ?? "it has no value")}."
            );
        }

        var (subject, found) = (analysis.Subject, reproduction.Structure);
        var declared = subject.Terms.Where(term =>
            subject.Model.Infection.NewInfections.Any(hint =>
                term.Targets.Contains(hint.Target) && RateTerms.Split(subject.Model, hint.Value).Contains(term.Rate)
            )
        );
        var structure = found with { Contacts = [.. found.Contacts.Union(declared)], Imports = [] };
        if (
            FlowTerm
                .Contribution(structure.Contacts, structure.Infected)
                .Zip(structure.NewInfections)
                .Any(pair =>
                    pair.First != pair.Second
                    && subject.Notation.Ring.TryConvert(pair.First - pair.Second) is not { IsZero: true }
                )
        )
        {
            throw new InputException(
                "R0 cannot be varied, because the declared new infections are not whole flows. "
                    + "Vary a transmission parameter instead."
            );
        }

        var current = reproduction.Formula?.Plain ?? Rationals.FromShortestDecimal(reproduction.Value.Value);
        return new Transmission(structure, name / current, reproduction.Formula is not null);
    }

    public ConservedClass Scale(ConservedClass system) => Structure.Scaled(system, system.Specialise(Factor));
}
