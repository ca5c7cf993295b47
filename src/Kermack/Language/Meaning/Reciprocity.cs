using Kermack.Algebra.Expressions;
using Kermack.Language.Diagnostics;
using Kermack.Language.Syntax;
using Kermack.Models;

namespace Kermack.Language.Meaning;

/// <summary>
/// Warns of a contact matrix that does not balance. A meeting of two groups counts for both, so N[a]·C[a, b] = N[b]·C[b, a].
/// </summary>
internal static class Reciprocity
{
    /// <summary>The share of contacts between groups that one side may report and the other not. Prem's (2021) matrices for Italy and Kenya come to 0.24 and 0.14.</summary>
    private const double Tolerated = 0.3;

    public static void Check(CompartmentModel model, List<Statement> written, MistakeLog log)
    {
        foreach (var mixing in model.Grouping.Mixings.Where(mixing => mixing.Population is not null))
        {
            var statement = written
                .OfType<ValueStatement>()
                .FirstOrDefault(each => each.Target.Name == mixing.Matrix && each.Target.Subscripts.Count == 2);
            if (statement is null || !IsTabulated(statement.Value, written) || Contacts(model, mixing) is not { } contacts)
            {
                continue;
            }

            double[] sizes = Sizes(model, mixing);
            double imbalance = Imbalance(sizes, (a, b) => contacts[a][b]);

            // Rows that add up to at most 1 are shares of time, as for commuters, which need not balance.
            if (imbalance > Tolerated && contacts.Any(row => row.Sum() > 1.001))
            {
                var (own, other) = mixing.SumsOverColumns ? ("row", "column") : ("column", "row");
                double transposed = Imbalance(sizes, (a, b) => contacts[b][a]);
                log.Add(
                    Mistake.NotReciprocal,
                    statement.Place,
                    $"{mixing.Matrix} is far from reciprocal for the populations {mixing.Population}: {100 * imbalance:0}% of the contacts between groups count for one side only.",
                    $"A {own} is read as one person's contacts with the group of each {other}. "
                        + (
                            transposed < Math.Min(Tolerated, imbalance / 2)
                                ? $"Its transpose would fit ({100 * transposed:0}%): swap the subscripts of {mixing.Matrix} in the sum."
                                : "Check that the matrix belongs to this population."
                        )
                );
            }
        }
    }

    private static bool IsTabulated(Formula value, List<Statement> written) =>
        value
            .Nodes()
            .Concat(
                value
                    .Nodes()
                    .OfType<NameSyntax>()
                    .Where(name => name.Subscripts.Count == 2)
                    .SelectMany(name => written.OfType<ValueStatement>().Where(each => each.Target.Name == name.Name))
                    .SelectMany(each => each.Value.Nodes())
            )
            .Any(node => node is ListSyntax or TableSyntax);

    /// <summary>By the group at risk, and then the group met.</summary>
    private static double[][]? Contacts(CompartmentModel model, Mixing mixing)
    {
        var labels = mixing.Group.Labels;
        double[][] contacts =
        [
            .. labels.Select(own =>
                labels
                    .Select(met =>
                        AtStart(model, new Symbol(MemberName.Of(mixing.Matrix, mixing.SumsOverColumns ? [own, met] : [met, own])))
                    )
                    .ToArray()
            ),
        ];
        return contacts.All(row => row.All(double.IsFinite)) ? contacts : null;
    }

    /// <summary>Added up over any other index.</summary>
    private static double[] Sizes(CompartmentModel model, Mixing mixing)
    {
        var sizes = new double[mixing.Group.Labels.Count];
        foreach (var member in model.Members(mixing.Population!))
        {
            if (model.Grouping.PositionOf(member.Name, mixing.Group) is >= 0 and int position)
            {
                sizes[position] += AtStart(model, member.Symbol);
            }
        }

        return sizes;
    }

    private static double AtStart(CompartmentModel model, Symbol name) =>
        model
            .AtCurrentValues(
                model
                    .Expand(name)
                    .Substitute(each => each == Symbol.Time ? Expr.Zero : (model.Find(each) as State)?.InitialSymbol)
            )
            .Evaluate();

    private static double Imbalance(double[] sizes, Func<int, int, double> contacts)
    {
        double unmatched = 0,
            all = 0;
        for (int a = 0; a < sizes.Length; a++)
        {
            for (int b = 0; b < a; b++)
            {
                double there = sizes[a] * contacts(a, b),
                    back = sizes[b] * contacts(b, a);
                (unmatched, all) = (unmatched + Math.Abs(there - back), all + there + back);
            }
        }

        return unmatched / all;
    }
}
