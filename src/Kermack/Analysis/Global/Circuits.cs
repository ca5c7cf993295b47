using Kermack.Algebra.Linear;
using Kermack.Algebra.Polynomials;
using Kermack.Analysis.Proofs;

namespace Kermack.Analysis.Global;

/// <summary>weight·Σ share·(monomial − mean), where no fewer monomials have that geometric mean: u + 1/u − 2, for one.</summary>
internal sealed record Circuit(RationalFunction Weight, Monomial Mean, IReadOnlyList<(Monomial Monomial, Rational Share)> Parts);

/// <summary>Takes an inequality of means apart into the smallest ones, which are those that a reader recognises.</summary>
internal static class Circuits
{
    private const int MostParts = 12;

    /// <summary>The circuits, and what is left if the signs do not allow taking it further apart.</summary>
    public static (List<Circuit> Found, List<Excess> Left) Split(Orthant orthant, IEnumerable<Excess> alike)
    {
        var (found, left) = (new List<Circuit>(), alike.Where(each => orthant.SignOfConstant(each.Weight) != 0).ToList());
        while (
            left.Count <= MostParts
            && Enumerable
                .Range(1, (1 << left.Count) - 1)
                .OrderBy(int.PopCount)
                .Select(mask => Removable(orthant, left.Where((_, k) => (mask >> k & 1) == 1).ToList()))
                .FirstOrDefault(each => each is not null)
                is { } circuit
        )
        {
            var shares = circuit.Parts.ToDictionary();
            found.Add(circuit);
            left =
            [
                .. left.Select(each =>
                        shares.TryGetValue(each.Monomial, out var share)
                            ? each with
                            {
                                Weight = each.Weight - circuit.Weight * RationalFunction.From(share),
                            }
                            : each
                    )
                    .Where(each => orthant.SignOfConstant(each.Weight) != 0),
            ];
        }

        return (found, left);
    }

    private static Circuit? Removable(Orthant orthant, List<Excess> parts)
    {
        var mean = parts[0].Mean;
        int[] variables = [.. parts.SelectMany(each => Orthant.Variables(each.Monomial * mean)).Distinct()];
        int[][] exponents = ExactMatrix.Create(variables.Length, parts.Count, (i, j) =>
            parts[j].Monomial.Degree(variables[i]) - mean.Degree(variables[i])
        );
        if (
            exponents.Any(row => row.Any(each => each > 0) != row.Any(each => each < 0))
            || ExactMatrix.NullSpace(exponents.Map(each => RationalFunction.From(each))) is not [var balance]
            || balance.Any(share => share.CommonSign != 1)
        )
        {
            return null;
        }

        var least = RationalFunction.From(balance.Min(share => share.Constant!.Value));
        balance = Array.ConvertAll(balance, share => share / least);
        var weight = parts
            .Zip(balance, (each, share) => each.Weight / share)
            .FirstOrDefault(candidate =>
                parts.Zip(balance).All(pair => orthant.SignOfConstant(pair.First.Weight - candidate * pair.Second) >= 0)
            );
        return weight is null
            ? null
            : new Circuit(weight, mean, [.. parts.Zip(balance, (each, share) => (each.Monomial, share.Constant!.Value))]);
    }
}
