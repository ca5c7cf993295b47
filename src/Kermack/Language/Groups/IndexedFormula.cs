using Kermack.Algebra.Expressions;
using Kermack.Language.Diagnostics;
using Kermack.Language.Syntax;

namespace Kermack.Language.Groups;

/// <summary>A formula with indices, checked once, that can then be written out for any labels.</summary>
internal sealed class IndexedFormula
{
    private readonly Indices indices;
    private readonly MistakeLog log;
    private readonly Formula root;
    private readonly Dictionary<Formula, string[]> free = new(ReferenceEqualityComparer.Instance);
    private readonly Dictionary<Formula, Formula?[]> written = new(ReferenceEqualityComparer.Instance);
    private readonly Dictionary<Formula, Formula[]> blocks = new(ReferenceEqualityComparer.Instance);
    private readonly IReadOnlyList<string> axes;
    private bool isSound = true;

    /// <param name="formula">As it was typed.</param>
    /// <param name="shape">What its lists and tables must fit.</param>
    /// <param name="indices">Those of the text.</param>
    /// <param name="log">Takes the mistakes.</param>
    public IndexedFormula(Formula formula, BlockShape shape, Indices indices, MistakeLog log)
    {
        (this.indices, this.log, axes) = (indices, log, shape.Axes);
        Check(formula, shape, [.. axes]);
        root = isSound ? Hoist(formula) : new BrokenSyntax(formula.Place);
    }

    /// <summary>The indices that no sum binds.</summary>
    public IReadOnlyList<string> Free => FreeIn(root);

    /// <summary>The names and numbers that writing it out so many times takes.</summary>
    public double Cost(double times) => Cost(root, times);

    /// <summary>A part that comes out the same as before is the same object, so an inner sum is held once.</summary>
    public Formula At(Dictionary<string, int> positions) => At(root, positions);

    /// <summary>The member that a name stands for; null where a shift runs off the end.</summary>
    public static NameSyntax? Member(NameSyntax name, Indices indices, Dictionary<string, int> positions)
    {
        var labels = new string[name.Subscripts.Count];
        for (int k = 0; k < labels.Length; k++)
        {
            var (word, shift, _) = name.Subscripts[k];
            if (indices.Contains(word) && indices[word].Labels.ElementAtOrDefault(positions[word] + shift) is var label)
            {
                if (label is null)
                {
                    return null;
                }

                word = label;
            }

            labels[k] = word;
        }

        return labels.Length == 0 ? name : name with { Name = Models.MemberName.Of(name.Name, labels), Subscripts = [] };
    }

    private void Check(Formula formula, BlockShape shape, HashSet<string> bound)
    {
        switch (formula)
        {
            case NameSyntax { Subscripts.Count: > 0 } name:
                isSound &= indices.Check(name);
                break;
            case TotalSyntax total:
                isSound &= indices.Require(total.Index.Name, total.Index.Place);
                if (bound.Contains(total.Index.Name))
                {
                    isSound = false;
                    log.Add(
                        Mistake.BadIndex,
                        total.Index.Place,
                        $"{total.Index.Name} is already in use here, so it cannot also be summed over.",
                        $"Sum over a second index with the same labels, as in index {total.Index.Name}, {total.Index.Name}2 = …."
                    );
                }

                Check(total.Term, shape, [.. bound, total.Index.Name]);
                return;
            case SameLabelSyntax test when !indices.Contains(test.Index.Name) || test.Index.Subscripts.Count > 0:
                isSound = false;
                FormulaParser.ReportEquality(log, test.Sign);
                break;
            case ListSyntax or TableSyntax:
                isSound &= shape.Items(formula) is { } items && blocks.TryAdd(formula, items);
                Array.ForEach(blocks.GetValueOrDefault(formula, []), item => Check(item, shape, bound));
                return;
        }

        foreach (var part in formula.Parts)
        {
            Check(part, shape, bound);
        }
    }

    private string[] FreeIn(Formula formula)
    {
        if (formula is NumberSyntax)
        {
            return [];
        }

        if (!free.TryGetValue(formula, out string[]? found))
        {
            free[formula] = found = formula switch
            {
                NameSyntax { Subscripts.Count: 0 } name => indices.Contains(name.Name) ? [name.Name] : [],
                NameSyntax name => [.. indices.In(name)],
                TotalSyntax total => [.. FreeIn(total.Term).Except([total.Index.Name])],
                ListSyntax or TableSyntax => [.. axes.Union(blocks[formula].SelectMany(FreeIn))],
                _ => [.. formula.Parts.SelectMany(FreeIn).Distinct()],
            };
        }

        return found;
    }

    /// <summary>Takes out of each sum the factors that do not depend on its index, which leaves inner sums that others share.</summary>
    private Formula Hoist(Formula formula)
    {
        var inner = formula is ListSyntax ? formula : formula.Map(Hoist);
        if (inner is not TotalSyntax { Term: ProductSyntax product } total)
        {
            return inner;
        }

        var varies = product
            .Factors.SelectMany(part => part is (ProductSyntax nested, false) ? nested.Factors : [part])
            .ToLookup(part => FreeIn(part.Factor).Contains(total.Index.Name));
        return varies[true].Any() && varies[false].Any()
            ? new ProductSyntax(
                [.. varies[false], (total with { Term = product with { Factors = [.. varies[true]] } }, false)],
                total.Place
            )
            : total;
    }

    private double Cost(Formula formula, double times) =>
        formula switch
        {
            TotalSyntax total => times
                + Cost(total.Term, Math.Min(times, indices.Count(FreeIn(total))) * indices.Count([total.Index.Name])),
            NameSyntax or NumberSyntax or TableSyntax or ListSyntax => times,
            _ => formula.Parts.Sum(part => Cost(part, times)),
        };

    private Formula At(Formula formula, Dictionary<string, int> positions)
    {
        if (formula is not (NameSyntax or TotalSyntax))
        {
            return WriteOut(formula, positions);
        }

        string[] own = FreeIn(formula);
        if (!written.TryGetValue(formula, out var known))
        {
            written[formula] = known = new Formula?[(int)indices.Count(own)];
        }

        return known[Choice(own, positions)] ??= WriteOut(formula, positions);
    }

    private int Choice(IReadOnlyList<string> among, Dictionary<string, int> positions)
    {
        int choice = 0;
        for (int k = 0; k < among.Count; k++)
        {
            choice = choice * indices[among[k]].Labels.Count + positions[among[k]];
        }

        return choice;
    }

    private Formula WriteOut(Formula formula, Dictionary<string, int> positions) =>
        formula switch
        {
            NameSyntax { Subscripts.Count: 0 } name when indices.Contains(name.Name) => new NumberSyntax(
                indices[name.Name].NumberAt(positions[name.Name]),
                name.Place
            ),
            NameSyntax name => (Formula?)Member(name, indices, positions) ?? new NumberSyntax(0, name.Place),
            InitialSyntax initial => Member(initial.State, indices, positions) is { } state
                ? initial with
                {
                    State = state,
                }
                : new NumberSyntax(0, initial.Place),
            TotalSyntax total => Total(total, new(positions)),
            SameLabelSyntax test => SameLabel(test, positions),
            ListSyntax or TableSyntax => At(blocks[formula][Choice(axes, positions)], positions),
            _ => formula.Map(part => At(part, positions)),
        };

    private SumSyntax Total(TotalSyntax total, Dictionary<string, int> positions) =>
        new([.. indices.Each([total.Index.Name], positions).Select(_ => (At(total.Term, positions), false))], total.Place)
        {
            IsShared = true,
        };

    private CallSyntax SameLabel(SameLabelSyntax test, Dictionary<string, int> positions)
    {
        var group = indices[test.Index.Name];
        string? label =
            test.Other is not NameSyntax { Subscripts.Count: 0, Name: var word } ? null
            : indices.Contains(word) ? indices[word].Labels[positions[word]]
            : indices.IsLabel(word) ? word
            : null;
        Formula[] sides = label is null
            ? [At(test.Index, positions), At(test.Other, positions)]
            : [new NumberSyntax(positions[test.Index.Name], test.Place), new NumberSyntax(group.PositionOf(label), test.Place)];
        return new(
            Function.And,
            [new CallSyntax(Function.LessOrEqual, sides, test.Place), new CallSyntax(Function.GreaterOrEqual, sides, test.Place)],
            test.Place
        );
    }
}
