using Kermack.Algebra.Expressions;
using Kermack.Language.Diagnostics;

namespace Kermack.Language.Syntax;

/// <summary>A formula as it was typed: nothing is folded, and each part knows its place.</summary>
internal abstract record Formula(Place Place)
{
    public bool IsCondition => this is CallSyntax { Function.IsCondition: true };

    /// <summary>Whether it is arithmetic on numbers and π alone.</summary>
    public bool IsArithmetic(Func<string, bool> isPi) =>
        this switch
        {
            NameSyntax name => isPi(name.Name),
            SumSyntax sum => sum.Terms.All(part => part.Term.IsArithmetic(isPi)),
            ProductSyntax product => product.Factors.All(part => part.Factor.IsArithmetic(isPi)),
            PowerSyntax power => power.Base.IsArithmetic(isPi) && power.Exponent.IsArithmetic(isPi),
            CallSyntax call => call.Arguments.All(argument => argument.IsArithmetic(isPi)),
            _ => this is NumberSyntax,
        };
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
}

/// <summary><c>S(0)</c>.</summary>
internal sealed record InitialSyntax(NameSyntax State, Place Place) : Formula(Place);

internal sealed record SumSyntax(IReadOnlyList<(Formula Term, bool Subtracted)> Terms, Place Place) : Formula(Place);

internal sealed record ProductSyntax(IReadOnlyList<(Formula Factor, bool Divides)> Factors, Place Place) : Formula(Place);

internal sealed record PowerSyntax(Formula Base, Formula Exponent, Place Place) : Formula(Place);

/// <summary>A function, a comparison or a logical operator.</summary>
internal sealed record CallSyntax(Function Function, IReadOnlyList<Formula> Arguments, Place Place) : Formula(Place);

/// <summary><c>0.5 [1/day]</c>.</summary>
internal sealed record MeasuredSyntax(Formula Amount, UnitSyntax Unit, Place Place) : Formula(Place);

/// <summary>A number times powers of words: <c>[1/(1000 person day)]</c>.</summary>
internal sealed record UnitSyntax(Rational Scale, IReadOnlyList<(string Word, Rational Exponent)> Powers, Place Place);
