using CsCheck;
using Kermack.Algebra.Expressions;
using Kermack.Compilation;
using Kermack.Numerics;

namespace Kermack.Tests.Compilation;

public class KernelTests
{
    private static readonly Symbol X = new("x"),
        Y = new("y"),
        P = new("p");
    private static readonly Variables Names = new([X, Y], [P]);

    // Every operation is kept inside its domain, so that each sample tests something.
    private static readonly Gen<Expr> Formulas = Gen.Recursive<Expr>(
        (depth, inner) =>
            depth >= 3
                ? Gen.OneOfConst<Expr>(X, Y, P, Symbol.Time, new Rational(3, 7))
                : Gen.Select(
                    Gen.Int[0, 11],
                    inner,
                    inner,
                    Gen.OneOfConst(
                        Function.Sin,
                        Function.Cos,
                        Function.Tan,
                        Function.Tanh,
                        Function.Sinh,
                        Function.Cosh,
                        Function.Exp,
                        Function.Log,
                        Function.Log10,
                        Function.Abs,
                        Function.Floor,
                        Function.Ceil,
                        Function.LambertW
                    ),
                    (kind, a, b, function) =>
                        kind switch
                        {
                            0 => a + b,
                            1 => a - 2 * b,
                            2 or 3 => a * b,
                            4 => a / (1 + b * b),
                            5 => Expr.Pow(1 + a * a, Expr.Apply(Function.Sin, b)),
                            6 => Expr.Sqrt(2 + Expr.Pow(Expr.Apply(Function.Cos, a), 3)),
                            7 => Expr.Apply(Function.Min, a, b + new Rational(1, 11), 5),
                            8 => Expr.Apply(Function.Max, a, b + new Rational(1, 13)),
                            9 => Expr.If(Expr.Apply(Function.Less, X, Y), a, b),
                            _ => Expr.Apply(function, (3 + Expr.Apply(Function.Sin, a)) / 3),
                        }
                )
    );

    private static readonly double[] State = [0.83, 1.29];

    [Fact]
    public void Interpreted_and_emitted_code_agree_to_the_bit_and_with_the_formula() => Formulas.Seeded(500, formula =>
        {
            var kernel = new Kernel(Names, [formula]);
            var evaluator = kernel.Bind(new Inputs([0.61]));
            double interpreted = evaluator.Evaluate(0.37, State);
            kernel.Emit();
            Assert.Equal(interpreted, evaluator.Evaluate(0.37, State));
            AssertAgrees(formula, interpreted);

            var wide = new WideDouble[1];
            evaluator.EvaluateWide(0.37, [State[0], State[1]], wide);
            AssertAgrees(formula, wide[0].InUnitsOf(0));

            var range = new Interval[1];
            evaluator.Enclose(new(0.3, 0.4), [new(0.8, 0.9), new(1.2, 1.3)], range);
            Assert.InRange(interpreted, range[0].Lower, range[0].Upper);
        });

    [Fact]
    public void The_Jacobian_is_that_of_symbolic_differentiation() =>
        Formulas
            .Array[2]
            .Seeded(300, rates =>
            {
                var jacobian = new JacobianKernel(Names, rates);
                var entries = new double[jacobian.Kernel.OutputCount];
                jacobian.Kernel.Bind(new Inputs([0.61])).Evaluate(0.37, State, entries);
                for (int row = 0; row < 2; row++)
                {
                    double Entry(int column) => jacobian.Pattern.IndexOf(row, column) is >= 0 and int place ? entries[place] : 0;
                    AssertAgrees(rates[row].Derivative(X), Entry(0));
                    AssertAgrees(rates[row].Derivative(Y), Entry(1));
                    AssertAgrees(rates[row].Derivative(Symbol.Time), entries[^(2 - row)]);
                }
            });

    [Fact]
    public void A_flow_is_computed_once_and_what_depends_on_parameters_alone_once_a_run()
    {
        var flow = Expr.Exp(P) * P * X * Y;
        var tape = new Kernel(Names, [Y - flow, flow - Y]).Tape;
        Assert.Equal(2, tape.Code.Skip(tape.FixedCount).Count(step => step.Operation is Operation.Multiply or Operation.Call));
    }

    [Fact]
    public void Long_code_carries_values_between_its_sections_and_follows_its_inputs()
    {
        var kernel = new Kernel(Names, [Expr.Add(Enumerable.Range(1, 1000).Select(k => P / ((X + k) * (X + k + 1)))), P, Y]);
        var (inputs, results) = (new Inputs([1]), new double[3]);
        var evaluator = kernel.Bind(inputs);
        Assert.True(kernel.Emit().Length > 1);
        foreach (double p in new[] { 1.0, 2 })
        {
            inputs[0] = p;
            evaluator.Evaluate(0, [1, 5], results);
            Assert.Equal(p * (1.0 / 2 - 1.0 / 1002), results[0], 1e-13);
            Assert.Equal([p, 5], results[1..]);
        }
    }

    private static void AssertAgrees(Expr formula, double value)
    {
        double expected = formula.Evaluate(name =>
            name == X ? State[0]
            : name == Y ? State[1]
            : name == P ? 0.61
            : 0.37
        );
        Assert.Equal(expected, value, 1e-11 * (1 + Math.Abs(expected)));
    }
}
