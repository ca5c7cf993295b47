using System.Collections.Concurrent;
using Kermack.Algebra;
using Kermack.Algebra.Expressions;
using Kermack.Compilation;
using Kermack.Models;
using Kermack.Simulation;
using Kermack.Simulation.Jumps;

namespace Kermack.Analysis.Basis;

/// <summary>A model's compiled code. It holds no values, so the analyses of one model at many values can share it.</summary>
internal sealed class CompiledModel(CompartmentModel model)
{
    private const int MostKept = 64;

    private readonly ConcurrentDictionary<string, Kernel> kernels = [];
    private readonly ConcurrentDictionary<string, CompiledModel> parts = [];

    public OdeSystem System => field ??= new OdeSystem(model);

    public JumpSystem Jumps => field ??= new JumpSystem(model);

    /// <summary>How many kernels and parts have been compiled.</summary>
    public int Count => kernels.Count + parts.Values.Sum(part => 1 + part.Count);

    private Outlook Outlook => field ??= new Outlook(System);

    public Kernel Compile(IReadOnlyList<Expr> formulas) => Kept(kernels, string.Join(';', formulas), () =>
        {
            System.RequireValues(formulas);
            return System.Compile(formulas);
        });

    /// <summary>The start of this model, or of a copy of it that has other values.</summary>
    public RunStart Start(CompartmentModel valued) => ReferenceEquals(valued, model) ? System.Start() : RunStart.Of(valued);

    public LongRunResult LongRunOf(CompartmentModel valued, IEnumerable<Expr> watched, SolverOptions options) =>
        LongRun.Follow(
            System,
            Outlook,
            watched: [.. watched.Select(formula => Compile([formula]))],
            start: Start(valued),
            options: options
        );

    /// <summary>Closed equations in numbers. The numbers become parameters, so equations of one form share their code.</summary>
    public (CompiledModel Compiled, double[] Parameters) Part(IEnumerable<State> states)
    {
        List<double> numbers = [];
        Expr Lifted(Rational number)
        {
            if (number.IsZero || number.Abs() == Rational.One)
            {
                return number;
            }

            numbers.Add(number.Abs().Approximation);
            return (Expr)number.Sign * NameOf(numbers.Count - 1);
        }

        Expr Form(Expr node) =>
            node switch
            {
                Constant constant => Lifted(constant.Value),
                Product => Expr.Multiply([Lifted(node.Coefficient), .. node.Operands.Select(Form)]),
                Power { Exponent: Constant { Value: var exponent } } power when (exponent + exponent).IsInteger => Expr.Pow(
                    Form(power.Base),
                    power.Exponent
                ),
                _ => node.WithOperands([.. node.Operands.Select(Form)]),
            };

        State[] forms = [.. states.Select(state => state with { Equation = Form(state.Equation!) })];
        var compiled = Kept(parts, string.Join(';', forms.Select(state => $"{state.Name}={state.Equation}")), () =>
            new CompiledModel(
                new CompartmentModel { States = forms, Parameters = [.. numbers.Select((_, k) => new Parameter(NameOf(k), 1))] }
            )
        );
        return (compiled, [.. numbers]);
    }

    private static Symbol NameOf(int number) => new($"#{number}");

    private static T Kept<T>(ConcurrentDictionary<string, T> known, string key, Func<T> make)
    {
        if (known.Count > MostKept)
        {
            known.Clear();
        }

        return known.GetOrAdd(key, _ => make());
    }
}
