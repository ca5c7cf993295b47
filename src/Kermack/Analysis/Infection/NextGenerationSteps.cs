using Kermack.Algebra;
using Kermack.Algebra.Expressions;
using Kermack.Algebra.Linear;
using Kermack.Algebra.Polynomials;
using Kermack.Analysis.Basis;

namespace Kermack.Analysis.Infection;

/// <summary>The two matrices between F and V and R0, in symbols, for a reader who checks the working.</summary>
internal sealed record NextGenerationSteps(Expr[][] InverseOfV, Expr[][] Product)
{
    /// <summary>Null if the algebra is too large.</summary>
    public static NextGenerationSteps? Of(Notation notation, Expr[][] infections, Expr[][] transitions) =>
        WorkBudget.Within(Budgets.Formula, () =>
        {
            int size = transitions.Length;
            var identity = ExactMatrix.Create(size, size, (i, j) => i == j ? RationalFunction.One : RationalFunction.Zero);
            if (ExactMatrix.Solve(transitions.Map(notation.Ring.Convert), identity) is not { } columns)
            {
                return null;
            }

            var f = infections.Map(notation.Ring.Convert);
            return new NextGenerationSteps(
                columns.Transpose().Map(entry => notation.Simplifier.Write(entry)),
                ExactMatrix.Create(size, size, (i, j) => notation.Simplifier.Write(ExactMatrix.Dot(f[i], columns[j])))
            );
        });
}
