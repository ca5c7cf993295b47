using Kermack.Algebra.Expressions;
using Kermack.Language.Diagnostics;
using Kermack.Models;

namespace Kermack.Language.Syntax;

/// <summary>A formula as it was typed: nothing is folded, and each part knows its place.</summary>
internal abstract record Formula(Place Place)
{
    public bool IsCondition => this is CallSyntax { Function.IsCondition: true } or SameLabelSyntax;

    public bool UsesGroups =>
        this is NameSyntax { Subscripts.Count: > 0 } or TotalSyntax or ListSyntax or TableSyntax or SameLabelSyntax;

    public IEnumerable<Formula> Parts =>
        this switch
        {
            InitialSyntax initial => [initial.State],
            SumSyntax sum => sum.Terms.Select(part => part.Term),
            ProductSyntax product => product.Factors.Select(part => part.Factor),
            PowerSyntax power => [power.Base, power.Exponent],
            CallSyntax call => call.Arguments,
            MeasuredSyntax measured => [measured.Amount],
            TotalSyntax total => [total.Term],
            ListSyntax list => list.Items,
            SameLabelSyntax test => [test.Index, test.Other],
            _ => [],
        };

    /// <summary>The formula and everything in it, parents first.</summary>
    public IEnumerable<Formula> Nodes() => Parts.SelectMany(part => part.Nodes()).Prepend(this);

    /// <summary>The same formula with each of its <see cref="Parts"/> changed. A name must stay a name.</summary>
    public Formula Map(Func<Formula, Formula> change) =>
        this switch
        {
            InitialSyntax initial => initial with { State = (NameSyntax)change(initial.State) },
            SumSyntax sum => sum with { Terms = Changed(sum.Terms, change) },
            ProductSyntax product => product with { Factors = Changed(product.Factors, change) },
            PowerSyntax power => power with { Base = change(power.Base), Exponent = change(power.Exponent) },
            CallSyntax call => call with { Arguments = [.. call.Arguments.Select(change)] },
            MeasuredSyntax measured => measured with { Amount = change(measured.Amount) },
            TotalSyntax total => total with { Term = change(total.Term) },
            ListSyntax list => list with { Items = [.. list.Items.Select(change)] },
            SameLabelSyntax test => test with { Other = change(test.Other) },
            _ => this,
        };

    /// <summary>Whether it is arithmetic on numbers and π alone.</summary>
    public bool IsArithmetic(Func<string, bool> isPi) =>
        this switch
        {
            NameSyntax name => isPi(name.Name),
            SumSyntax sum => sum.Terms.All(part => part.Term.IsArithmetic(isPi)),
            ProductSyntax product => product.Factors.All(part => part.Factor.IsArithmetic(isPi)),
            PowerSyntax power => power.Base.IsArithmetic(isPi) && power.Exponent.IsArithmetic(isPi),
            CallSyntax call => call.Arguments.All(argument => argument.IsArithmetic(isPi)),
            ListSyntax list => list.Items.All(item => item.IsArithmetic(isPi)),
            _ => this is NumberSyntax or TableSyntax,
        };

    private static (Formula, bool)[] Changed(IReadOnlyList<(Formula Part, bool IsInverse)> parts, Func<Formula, Formula> change)
    {
        var changed = new (Formula, bool)[parts.Count];
        for (int k = 0; k < changed.Length; k++)
        {
            changed[k] = (change(parts[k].Part), parts[k].IsInverse);
        }

        return changed;
    }
}

/// <summary>A formula whose mistake has been reported.</summary>
internal sealed record BrokenSyntax(Place Place) : Formula(Place);

internal sealed record NumberSyntax(Rational Value, Place Place) : Formula(Place);

/// <summary><c>S</c> or <c>S(t)</c>.</summary>
internal sealed record NameSyntax(string Name, Place Place) : Formula(Place)
{
    /// <summary>The brackets that follow it, as in <c>r(1 − x)</c>, which may have been meant as a call.</summary>
    public Place? Argument { get; init; }

    /// <summary>Whether those brackets open with the time, as in <c>I(t − τ)</c>.</summary>
    public bool ArgumentIsTime { get; init; }

    /// <summary>None once it is written out for one label: they are then part of <see cref="Name"/>.</summary>
    public IReadOnlyList<Subscript> Subscripts { get; init; } = [];

    public string Spelling => Subscripts.Count == 0 ? Name : MemberName.Of(Name, Subscripts.Select(each => each.ToString()));

    public static NameSyntax Of(Token token) => new(token.Text, token.Place) { Subscripts = token.Subscripts };
}

/// <summary><c>S(0)</c>.</summary>
internal sealed record InitialSyntax(NameSyntax State, Place Place) : Formula(Place);

internal sealed record SumSyntax(IReadOnlyList<(Formula Term, bool Subtracted)> Terms, Place Place) : Formula(Place)
{
    /// <summary>Whether it is a sum over an index, written out, which many formulas may hold.</summary>
    public bool IsShared { get; init; }
}

internal sealed record ProductSyntax(IReadOnlyList<(Formula Factor, bool Divides)> Factors, Place Place) : Formula(Place);

internal sealed record PowerSyntax(Formula Base, Formula Exponent, Place Place) : Formula(Place);

/// <summary>A function, a comparison or a logical operator.</summary>
internal sealed record CallSyntax(Function Function, IReadOnlyList<Formula> Arguments, Place Place) : Formula(Place);

/// <summary><c>sum(b, I[b])</c>.</summary>
internal sealed record TotalSyntax(NameSyntax Index, Formula Term, Place Place) : Formula(Place);

/// <summary><c>[2000, 4000]</c>.</summary>
internal sealed record ListSyntax(IReadOnlyList<Formula> Items, Place Place) : Formula(Place);

/// <summary><c>table("ages.csv", "people")</c>.</summary>
internal sealed record TableSyntax(string Path, string? Column, Place Place) : Formula(Place);

/// <summary><c>a == b</c> or <c>a == child</c>.</summary>
internal sealed record SameLabelSyntax(NameSyntax Index, Formula Other, Place Sign, Place Place) : Formula(Place);

/// <summary><c>0.5 [1/day]</c>.</summary>
internal sealed record MeasuredSyntax(Formula Amount, UnitSyntax Unit, Place Place) : Formula(Place);

/// <summary>A number times powers of words: <c>[1/(1000 person day)]</c>.</summary>
internal sealed record UnitSyntax(Rational Scale, IReadOnlyList<(string Word, Rational Exponent)> Powers, Place Place);
