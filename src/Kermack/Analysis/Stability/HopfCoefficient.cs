using System.Numerics;
using Kermack.Algebra.Expressions;
using Kermack.Algebra.Linear;
using Kermack.Analysis.Conservation;
using MathNet.Numerics.LinearAlgebra;
using ComplexVector = MathNet.Numerics.LinearAlgebra.Vector<System.Numerics.Complex>;

namespace Kermack.Analysis.Stability;

/// <summary>
/// The first Lyapunov coefficient at a pair of imaginary eigenvalues: negative where small oscillations die away, and a Hopf
/// point is supercritical (Kuznetsov, Elements of Applied Bifurcation Theory, section 5.4).
/// </summary>
internal sealed class HopfCoefficient
{
    private readonly IReadOnlyList<Symbol> states;
    private readonly Expr[][] jacobian;

    // The second and third derivatives of the rates, as forms that are linear in each of two or three directions.
    private readonly Expr[] second;
    private readonly Expr[] third;
    private readonly Dictionary<Symbol, (int Direction, int State)> components = [];

    public HopfCoefficient(IReadOnlyList<Expr> rates, IReadOnlyList<Symbol> states)
    {
        this.states = states;
        jacobian = ConservedClass.JacobianOf(rates, states);
        second = Along(Along(rates, 0), 1);
        third = Along(second, 2);
    }

    /// <summary>The coefficient's sign; zero if it is lost in rounding, as at a centre.</summary>
    /// <param name="valueOf">The equilibrium, and any other names in the rates.</param>
    /// <param name="frequency">The imaginary part of the pair.</param>
    public int Sign(Func<Symbol, double> valueOf, double frequency)
    {
        var a = Matrix<Complex>.Build.DenseOfRowArrays(jacobian.Map(entry => (Complex)entry.Evaluate(valueOf)));
        Matrix<Complex> Shift(double by) => Matrix<Complex>.Build.DenseDiagonal(states.Count, new Complex(0, by));

        var q = NullVector(a - Shift(frequency), frequency);
        var p = NullVector(a.Transpose() + Shift(frequency), frequency).Conjugate();
        p /= p.DotProduct(q);
        var conjugate = q.Conjugate();
        Complex[] terms =
        [
            p.DotProduct(Apply(third, valueOf, q, q, conjugate)),
            -2 * p.DotProduct(Apply(second, valueOf, q, a.Solve(Apply(second, valueOf, q, conjugate)))),
            p.DotProduct(Apply(second, valueOf, conjugate, (Shift(2 * frequency) - a).Solve(Apply(second, valueOf, q, q)))),
        ];
        double sum = terms.Sum(term => term.Real);
        return Math.Abs(sum) > 1e-8 * terms.Sum(term => term.Magnitude) ? Math.Sign(sum) : 0;
    }

    /// <summary>Inverse iteration, with a shift that keeps the matrix from being exactly singular.</summary>
    private ComplexVector NullVector(Matrix<Complex> singular, double scale)
    {
        var factors = (singular + Matrix<Complex>.Build.DenseDiagonal(states.Count, 1e-10 * scale)).LU();
        var vector = CreateVector.Dense(states.Count, k => Complex.FromPolarCoordinates(1, k + 1));
        for (int step = 0; step < 4; step++)
        {
            vector = factors.Solve(vector).Normalize(2);
        }

        return vector;
    }

    private Expr[] Along(IReadOnlyList<Expr> formulas, int direction)
    {
        var slopes = states.ToDictionary(state => state, state => new Symbol($"{state.Name} along {direction}"));
        foreach (var (index, state) in states.Index())
        {
            components[slopes[state]] = (direction, index);
        }

        return [.. formulas.Select(formula => formula.Derivative(slopes.GetValueOrDefault))];
    }

    /// <summary>A multilinear form at complex directions, from its values at their real and imaginary parts.</summary>
    private ComplexVector Apply(Expr[] form, Func<Symbol, double> valueOf, params ComplexVector[] directions)
    {
        var result = CreateVector.Dense<Complex>(form.Length);
        for (int imaginary = 0; imaginary < 1 << directions.Length; imaginary++)
        {
            double ValueOf(Symbol name) =>
                !components.TryGetValue(name, out var place) ? valueOf(name)
                : (imaginary >> place.Direction & 1) == 1 ? directions[place.Direction][place.State].Imaginary
                : directions[place.Direction][place.State].Real;

            var unit = Enumerable.Repeat(Complex.ImaginaryOne, int.PopCount(imaginary)).Aggregate(Complex.One, Complex.Multiply);
            result += CreateVector.Dense(form.Length, k => unit * form[k].Evaluate(ValueOf));
        }

        return result;
    }
}
