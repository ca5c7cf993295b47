using Kermack.Algebra.Expressions;
using Kermack.Analysis;
using Kermack.Analysis.Equilibria;
using Kermack.Analysis.Stability;
using Kermack.Analysis.Steady;

namespace Kermack.Tests.Analysis;

public class ConditionTests
{
    /// <summary>
    /// Formulas are derived once, at the file's values, and then held against exact root finding at random others.
    /// </summary>
    [Theory]
    [InlineData("textbook/sir_vital")]
    [InlineData("textbook/sirs")]
    [InlineData("textbook/seir_vital")]
    [InlineData("textbook/harvested")]
    [InlineData("textbook/saturating")]
    [InlineData("research/allee_predator")]
    [InlineData("research/chemostat_haldane")]
    [InlineData("research/double_exposure")]
    [InlineData("research/saturated_treatment")]
    [InlineData("research/seir_fatal")]
    [InlineData("research/ross_macdonald")]
    [InlineData("research/superinfection")]
    public void Formulas_and_their_conditions_hold_at_other_values(string name)
    {
        var original = Analysed.Case(name);
        EquilibriumFormula[] formulas =
        [
            .. original.Equilibria.Current.Select(each => each.Formula!),
            .. original.Equilibria.Others,
        ];
        Assert.All(formulas, formula => Assert.NotNull(formula.Exists));

        var random = new Random(name.Length);
        for (int trial = 0; trial < 25; trial++)
        {
            var other = Analysed.Case(
                name,
                [
                    .. original.Model.Parameters.Select(parameter =>
                        FormattableString.Invariant(
                            $"{parameter.Name}={parameter.Value!.Evaluate() * Math.Exp(3 * random.NextDouble() - 1.5):G6}"
                        )
                    ),
                ]
            );
            var points = SteadyStates.Find(other.Classes.AtValues!, new HashSet<Symbol>()).Points;
            var predicted = formulas.Where(formula => Holds(formula.Exists!.Plain, formula, other)).ToList();
            Assert.Equal(points.Count, predicted.Count);
            foreach (var formula in predicted)
            {
                var point = points.Single(each =>
                    each.IsNear([.. formula.Values.Select(value => value.Plain.ValueIn(other.Model))], 1e-6)
                );
                AssertLinearisation(formula, LocalStability.Of(other.Classes.AtValues!, point), other);
            }

            if (original.Threshold?.BackwardWhen is { } backward)
            {
                Assert.Equal(other.Threshold!.IsBackward, backward.Plain.ValueIn(other.Model) != 0);
            }
        }
    }

    private static void AssertLinearisation(EquilibriumFormula formula, LocalStability stability, ModelAnalysis other)
    {
        if (formula.Linearisation?.Stable is { } stable)
        {
            Assert.Equal(stability.Verdict == Verdict.Stable, Holds(stable.Plain, formula, other));
        }

        if (formula.Linearisation?.Oscillation is { } oscillation)
        {
            Assert.Equal(stability.Period is not null, Holds(oscillation.When.Plain, formula, other));
            Assert.True(
                stability.Period is not { } period
                    || Math.Abs(Value(oscillation.Period.Plain, formula, other) / period - 1) < 1e-5
            );
        }
    }

    private static bool Holds(Expr condition, EquilibriumFormula formula, ModelAnalysis other) =>
        Value(condition, formula, other) != 0;

    private static double Value(Expr expression, EquilibriumFormula formula, ModelAnalysis other) =>
        expression
            .Substitute(formula.Source.System.States.Zip(formula.Values, (state, value) => (state, value.Plain)).ToDictionary())
            .ValueIn(other.Model);
}
