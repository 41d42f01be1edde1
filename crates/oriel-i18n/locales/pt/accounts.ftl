### The words of `oriel generate auth`. This translation is model-written.

## Pages

oriel-account-sign-in = Entrar
oriel-account-sign-up = Criar conta
oriel-account-sign-out = Sair
oriel-account-sign-out-everywhere = Sair de todos os dispositivos
oriel-account-link = Conta
oriel-account-title = Sua conta
oriel-account-signed-in-as = Você entrou como { $address }.
oriel-account-email = Endereço de e-mail
oriel-account-password = Senha
oriel-account-current-password = Senha atual
oriel-account-new-password = Nova senha
oriel-account-password-hint = Pelo menos 10 caracteres.
oriel-account-forgot = Esqueci minha senha
oriel-account-have-one = Já tenho uma conta
oriel-account-cancel = Cancelar
oriel-account-send-link = Enviar um link
oriel-account-confirm = Confirme sua conta
oriel-account-confirm-ask = Abrir uma conta para { $address }?
oriel-account-confirm-button = Confirmar minha conta
oriel-account-reset = Redefina sua senha
oriel-account-choose-password = Escolha uma nova senha
oriel-account-for = Para { $address }
oriel-account-change-password = Altere sua senha
oriel-account-change-password-button = Alterar minha senha
oriel-account-change-address = Altere seu endereço
oriel-account-new-address = Novo endereço
oriel-account-confirm-address = Confirme seu novo endereço
oriel-account-confirm-address-ask = Entrar como { $address } de agora em diante?
oriel-account-confirm-address-button = Usar este endereço
oriel-account-tokens = Tokens de API
oriel-account-token-copy = Copie seu token agora. Ele não será mostrado de novo.
oriel-account-token-use = Um programa age em seu nome quando envia
oriel-account-token-name = Nome
oriel-account-token-made = Criado
oriel-account-token-expires = Expira
oriel-account-token-never = Nunca
oriel-account-token-revoke = Revogar
oriel-account-token-new = Um novo token
oriel-account-token-days = Dias até expirar
oriel-account-token-days-hint = Deixe vazio para nunca expirar.
oriel-account-token-make = Criar um token

## Answers

oriel-account-link-sent = Confira seu e-mail: enviamos um link para continuar.
oriel-account-link-expired = Este link expirou ou já foi usado. Peça outro.
oriel-account-confirmed = Seu endereço foi confirmado. Você já pode entrar.
oriel-account-refused = O endereço ou a senha estão errados, ou a conta ainda não foi confirmada.
oriel-account-wrong-password = Essa não é a sua senha.
oriel-account-signed-in = Você entrou.
oriel-account-signed-out = Você saiu.
oriel-account-signed-out-everywhere = Você saiu em todos os navegadores.
oriel-account-password-changed = Sua senha foi alterada. Suas outras sessões e seus tokens de API foram encerrados.
oriel-account-address-changed = Seu endereço foi alterado.
oriel-account-token-revoked = O token foi revogado.

## Mail. A sentence with a link in it has three parts.

oriel-account-welcome = Boas-vindas
oriel-account-confirm-text = Abra este link em até dois dias para confirmar seu endereço.
oriel-account-confirm-note = Se você não se cadastrou, não faça nada, e a conta continuará fechada.
oriel-account-address-text = Este link vale por um dia, com a sessão iniciada.
oriel-account-address-note = Se você não o pediu, não faça nada.
oriel-account-reset-text = Este link funciona uma única vez, por uma hora.
oriel-account-reset-note = Se você não o pediu, não faça nada, e sua senha continuará a mesma.
oriel-account-moved = Seu endereço foi alterado
oriel-account-moved-before = Sua conta passou para { $address }, e você deve
oriel-account-moved-link = entrar
oriel-account-moved-after = {" "}com esse endereço de agora em diante.
oriel-account-moved-note = Se você não pediu isso, responda a este e-mail imediatamente.
oriel-account-taken = Você já tem uma conta
oriel-account-taken-before = Alguém tentou usar este endereço em outra conta. Nada mudou. Se foi você, entre como sempre ou
oriel-account-taken-link = redefina sua senha
oriel-account-taken-after = {"."}
oriel-account-unknown = Não há conta para redefinir
oriel-account-unknown-before = Alguém pediu para redefinir a senha deste endereço, que não tem conta. Se foi você, tente outro dos seus endereços ou
oriel-account-unknown-link = crie uma conta
oriel-account-unknown-after = {"."}
