using System.Composition;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CodeFixes;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using static Microsoft.CodeAnalysis.CSharp.SyntaxFactory;

namespace Qsvd.CodeFixes;

/// <summary>
/// QSVD106: casts an operand to <c>long</c>, and widens the <c>int</c> local or return type that takes the result.
/// </summary>
[ExportCodeFixProvider(LanguageNames.CSharp), Shared]
public sealed class WidenFix() : OracleFix("QSVD106")
{
    private protected override (string, SyntaxNode, SyntaxNode)? Propose(SyntaxNode node, string? value, SemanticModel model)
    {
        var operand = node switch
        {
            BinaryExpressionSyntax binary => binary.Left,
            PrefixUnaryExpressionSyntax negation when negation.IsKind(SyntaxKind.UnaryMinusExpression) => negation.Operand,
            _ => null,
        };
        if (value is null || node.FirstAncestorOrSelf<MemberDeclarationSyntax>() is not { } member)
        {
            return null;
        }

        // An assignment such as sum += x has no operand to cast: its variable is widened.
        var target = (node as AssignmentExpressionSyntax)?.Left;
        var declared = target is null
            ? node
            : model.GetSymbolInfo(target).Symbol?.DeclaringSyntaxReferences.FirstOrDefault()?.GetSyntax();
        var local = declared?.FirstAncestorOrSelf<VariableDeclarationSyntax>()?.Type;
        var returned = (member as MethodDeclarationSyntax)?.ReturnType;
        var candidates = new SyntaxNode?[][] { [operand], [operand, local], [operand, returned], [operand, local, returned] }
            .Where(nodes => nodes.Skip(1).All(type => type is not null && member.Contains(type) && IsInt(type, model)))
            .Where(nodes => operand is not null || (local is not null && nodes.Contains(local)))
            .Select(nodes => member.ReplaceNodes(nodes.OfType<SyntaxNode>(), (old, _) =>
                old == operand ? operand.CastTo(value) : ParseTypeName(value).WithTriviaFrom(old)));
        return candidates.FirstOrDefault(changed => model.StillCompiles(member, changed)) is { } widened
            ? ($"Widen to {value}", member, widened)
            : null;
    }

    private static bool IsInt(SyntaxNode type, SemanticModel model) =>
        model.GetTypeInfo(type).Type?.SpecialType == SpecialType.System_Int32;
}
