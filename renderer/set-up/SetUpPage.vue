<template>
  <section class="panel" aria-label="Set-up" />
</template>
