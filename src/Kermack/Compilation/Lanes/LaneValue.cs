using System.Reflection.Emit;

namespace Kermack.Compilation.Lanes;

/// <summary>
/// An expression in the code being written, with one number a lane. It is computed wherever it is used, unless
/// <see cref="LaneCode.Let"/> has named it. A comparison gives a mask, whose lanes have all bits set or none.
/// </summary>
internal sealed class LaneValue(Action<LaneCode> push)
{
    /// <summary>Whether using it twice costs nothing.</summary>
    public bool IsNamed { get; init; }

    public static implicit operator LaneValue(double number) =>
        new(code =>
        {
            code.IL.Emit(OpCodes.Ldc_R8, number);
            code.Apply("Create");
        })
        {
            IsNamed = true,
        };

    public static LaneValue operator +(LaneValue x, LaneValue y) => Of("op_Addition", x, y);

    public static LaneValue operator -(LaneValue x, LaneValue y) => Of("op_Subtraction", x, y);

    public static LaneValue operator *(LaneValue x, LaneValue y) => Of("op_Multiply", x, y);

    public static LaneValue operator /(LaneValue x, LaneValue y) => Of("op_Division", x, y);

    public static LaneValue operator -(LaneValue x) => x ^ -0.0;

    public static LaneValue operator <(LaneValue x, LaneValue y) => Of("LessThan", x, y);

    public static LaneValue operator >(LaneValue x, LaneValue y) => Of("GreaterThan", x, y);

    public static LaneValue operator <=(LaneValue x, LaneValue y) => Of("LessThanOrEqual", x, y);

    public static LaneValue operator >=(LaneValue x, LaneValue y) => Of("GreaterThanOrEqual", x, y);

    public static LaneValue operator &(LaneValue x, LaneValue y) => Of("op_BitwiseAnd", x, y);

    public static LaneValue operator |(LaneValue x, LaneValue y) => Of("op_BitwiseOr", x, y);

    public static LaneValue operator ^(LaneValue x, LaneValue y) => Of("op_ExclusiveOr", x, y);

    public static LaneValue operator ~(LaneValue x) => Of("op_OnesComplement", x);

    public static LaneValue operator <<(LaneValue x, int places) => Shift("op_LeftShift", x, places);

    public static LaneValue operator >>>(LaneValue x, int places) => Shift("op_UnsignedRightShift", x, places);

    public static LaneValue Bits(ulong bits) =>
        new(code =>
        {
            code.IL.Emit(OpCodes.Ldc_I8, (long)bits);
            code.Apply("Create", onBits: true);
            code.Apply("AsDouble", onBits: true);
        })
        {
            IsNamed = true,
        };

    /// <summary>x·y + z, rounded once.</summary>
    public static LaneValue MultiplyAdd(LaneValue x, LaneValue y, LaneValue z) => Of("FusedMultiplyAdd", x, y, z);

    public static LaneValue Select(LaneValue mask, LaneValue ifSet, LaneValue otherwise) =>
        Of("ConditionalSelect", mask, ifSet, otherwise);

    /// <summary>Machines differ on what this makes of NaN, so no result may depend on that.</summary>
    public static LaneValue Larger(LaneValue x, LaneValue y) => Of("MaxNative", x, y);

    /// <inheritdoc cref="Larger"/>
    public static LaneValue Smaller(LaneValue x, LaneValue y) => Of("MinNative", x, y);

    /// <summary>One of the vector type's own operators or helpers.</summary>
    public static LaneValue Of(string method, params LaneValue[] operands) =>
        new(code =>
        {
            Array.ForEach(operands, operand => operand.Push(code));
            code.Apply(method);
        });

    public LaneValue Abs() => Of("Abs", this);

    public LaneValue EqualTo(LaneValue other) => Of("Equals", this, other);

    /// <summary>Zero where a mask is set.</summary>
    public LaneValue Unless(LaneValue mask) => Of("AndNot", this, mask);

    /// <summary>The sum of two lanes' bits, as integers.</summary>
    public LaneValue PlusBits(LaneValue other) => OnBits("op_Addition", other);

    public LaneValue MinusBits(LaneValue other) => OnBits("op_Subtraction", other);

    public void Push(LaneCode code) => push(code);

    private static LaneValue Shift(string method, LaneValue x, int places) =>
        new(code =>
        {
            x.PushBits(code);
            code.IL.Emit(OpCodes.Ldc_I4, places);
            code.Apply(method, onBits: true);
            code.Apply("AsDouble", onBits: true);
        });

    private LaneValue OnBits(string method, LaneValue other) =>
        new(code =>
        {
            PushBits(code);
            other.PushBits(code);
            code.Apply(method, onBits: true);
            code.Apply("AsDouble", onBits: true);
        });

    private void PushBits(LaneCode code)
    {
        Push(code);
        code.Apply("AsUInt64");
    }
}
