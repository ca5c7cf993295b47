using System.Numerics;
using System.Runtime.InteropServices;
using Kermack.Algebra;
using Kermack.Algebra.Expressions;

namespace Kermack.Compilation;

/// <summary>Lowers formulas to instructions. An instruction that is already there is used again, never repeated.</summary>
internal sealed class TapeBuilder
{
    private readonly Variables variables;
    private readonly List<Instruction> code = [];
    private readonly List<bool> varies = [];

    /// <summary>
    /// The places in the code, equal where their instructions are. A table of the instructions would be four times the size.
    /// </summary>
    private readonly HashSet<int> places;
    private readonly Dictionary<Expr, int> lowered = [];

    public TapeBuilder(Variables variables)
    {
        this.variables = variables;
        places = new(EqualityComparer<int>.Create((x, y) => code[x] == code[y], place => code[place].GetHashCode()));
        (Zero, One) = (Number(0), Number(1));
    }

    public int Zero { get; }

    public int One { get; }

    public IReadOnlyList<Instruction> Code => code;

    /// <summary>The place of the instruction that gives the formula's value.</summary>
    public int Lower(Expr formula)
    {
        if (!lowered.TryGetValue(formula, out int place))
        {
            lowered[formula] = place = formula switch
            {
                Symbol name => Append(variables.Load(name)),
                Constant constant => Number(constant.Value.Approximation),
                Sum => LowerSum(formula),
                Power power when !IsDivisor(power) => LowerPower(power),
                Call call => LowerCall(call),
                _ => LowerProduct(formula.Coefficient, formula.Factors),
            };
        }

        return place;
    }

    public int Number(double value) => Append(new(Operation.Constant) { Number = value });

    public int State(int slot) => Append(new(Operation.State) { Slot = slot });

    /// <summary>
    /// The places of another tape's outputs, at the time and state that given places hold. With no state, it adds only what needs none.
    /// </summary>
    public int[] Replay(Tape tape, int time, int[]? state)
    {
        const int Missing = -2;
        var moved = new int[tape.Code.Length];
        for (int place = 0; place < moved.Length; place++)
        {
            var step = tape.Code[place].Moved(moved);
            moved[place] =
                step.Operation == Operation.Time ? time
                : step.Operation == Operation.State ? state?[step.Slot] ?? Missing
                : step.First == Missing || step.Second == Missing || step.Third == Missing ? Missing
                : Append(step);
        }

        return Array.ConvertAll(tape.Outputs, output => moved[output]);
    }

    public int Negate(int x) =>
        x == Zero ? x
        : code[x].Operation == Operation.Negate ? code[x].First
        : Append(new(Operation.Negate, x));

    public int Add(int x, int y) =>
        x == Zero ? y
        : y == Zero ? x
        : Append(new(Operation.Add, Math.Min(x, y), Math.Max(x, y)));

    public int Subtract(int x, int y) =>
        x == Zero ? Negate(y)
        : y == Zero ? x
        : Append(new(Operation.Subtract, x, y));

    public int Multiply(int x, int y) =>
        x == Zero || y == Zero ? Zero
        : x == One ? y
        : y == One ? x
        : Append(new(Operation.Multiply, Math.Min(x, y), Math.Max(x, y)));

    public int Divide(int x, int y) => y == One ? x : Append(new(Operation.Divide, x, y));

    public int Pow(int x, int y) => Append(new(Operation.Pow, x, y));

    public int Call(Function function, int first, int second = -1, int third = -1) =>
        function == Function.If && second == third
            ? second
            : Append(new(Operation.Call, first, second, third) { Function = function });

    public Tape Finish(IReadOnlyList<int> outputs) =>
        Tape.Pruned(CollectionsMarshal.AsSpan(code), Varies, outputs, variables.StateCount);

    private static bool IsDivisor(Expr factor) => factor is Power { Exponent: Constant { Value.Sign: < 0 } };

    private int Append(Instruction step)
    {
        int place = code.Count;
        code.Add(step);
        if (places.Add(place))
        {
            varies.Add(
                step.Operation is Operation.Time or Operation.State
                    || Varies(step.First)
                    || Varies(step.Second)
                    || Varies(step.Third)
            );
            return place;
        }

        places.TryGetValue(place, out int earlier);
        code.RemoveAt(place);
        return earlier;
    }

    private bool Varies(int place) => place >= 0 && varies[place];

    // Signs are taken out of terms, so that a flow is computed once for the state it leaves and the one it enters.
    private int LowerSum(Expr sum) =>
        sum.Terms.Aggregate(Zero, (total, term) =>
            term.Coefficient.Sign < 0
                ? Subtract(total, LowerProduct(-term.Coefficient, term.Factors))
                : Add(total, LongSums.IsOne(sum) && term is Product { HasTime: false } ? LowerWeighted(term) : Lower(term))
        );

    /// <summary>
    /// A term of a long sum as a fixed weight times the rest. In C[a, b]·I[b]/N[b] the division is then made once for all a.
    /// </summary>
    private int LowerWeighted(Expr term)
    {
        int weight = term.Coefficient.IsOne ? One : Number(term.Coefficient.Approximation),
            above = One,
            below = One;
        foreach (var factor in term.Operands)
        {
            int place = LowerFactor(factor);
            if (IsDivisor(factor) && (above != One || varies[place]))
            {
                below = Multiply(below, place);
            }
            else if (varies[place])
            {
                above = Multiply(above, place);
            }
            else
            {
                weight = IsDivisor(factor) ? Divide(weight, place) : Multiply(weight, place);
            }
        }

        return Multiply(weight, Divide(above, below));
    }

    /// <summary>A factor, or for a divisor what it divides by.</summary>
    private int LowerFactor(Expr factor) =>
        Lower(
            !IsDivisor(factor) ? factor
            : factor.Operands[1] == Expr.MinusOne ? factor.Operands[0]
            : Expr.Pow(factor.Operands[0], -factor.Operands[1])
        );

    private int LowerProduct(Rational coefficient, IReadOnlyList<Expr> factors)
    {
        List<int> above = [],
            below = [];
        foreach (var factor in factors)
        {
            (IsDivisor(factor) ? below : above).Add(LowerFactor(factor));
        }

        // floor(t/49) must reach 1 at t = 49, which it would not as t times a rounded 1/49.
        bool keepsDivisor =
            coefficient.Bits < 50 && factors.Any(factor => factor == Symbol.Time || factor.Operands.Contains(Symbol.Time));
        above.Add(Number(keepsDivisor ? (double)BigInteger.Abs(coefficient.Numerator) : Math.Abs(coefficient.Approximation)));
        below.Add(keepsDivisor ? Number((double)coefficient.Denominator) : One);
        int quotient = Divide(MultiplyAll(above), MultiplyAll(below));
        return coefficient.Sign < 0 ? Negate(quotient) : quotient;
    }

    /// <summary>Fixed factors come first, so that their product is computed once a run.</summary>
    private int MultiplyAll(List<int> factors)
    {
        factors.Sort(
            (x, y) =>
                varies[x] == varies[y] ? x - y
                : varies[x] ? 1
                : -1
        );
        return factors.Aggregate(One, Multiply);
    }

    private int LowerPower(Power power)
    {
        int @base = Lower(power.Base);
        return power.WholeExponent is 3 ? Multiply(Multiply(@base, @base), @base)
            : power.WholeExponent is 2 ? Multiply(@base, @base)
            : power.Exponent == Expr.Half ? Append(new(Operation.Sqrt, @base))
            : Pow(@base, Lower(power.Exponent));
    }

    private int LowerCall(Call call)
    {
        int[] arguments = [.. call.Operands.Select(Lower)];
        return (call.Function, arguments) switch
        {
            (Function.Pi, _) => Number(Math.PI),
            (Function.If, _) => Call(Function.If, arguments[0], arguments[1], arguments[2]),
            (_, [var only]) => Call(call.Function, only),
            _ => arguments.Aggregate((left, right) => Call(call.Function, left, right)),
        };
    }
}
